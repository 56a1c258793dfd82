#pragma once

#include "language/runtime.hpp"

namespace lockstep {

/// δ(constant, argument). Gives a partial application until a primitive has its last argument, and only
/// then checks them and acts. Where there is no result it stops the run and returns null.
Value delta(Runtime& run, Value constant, Value argument);

}  // namespace lockstep
