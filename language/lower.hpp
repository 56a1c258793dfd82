#pragma once

#include "lockstep/language/syntax.hpp"
#include "lockstep/language/term.hpp"

namespace lockstep {

/// From a closed source program to the core. The result points into `program`, which must outlive it.
Core lower(Arena& arena, const Expr& program);

}  // namespace lockstep
