#pragma once

#include "language/syntax.hpp"
#include "language/term.hpp"

namespace lockstep {

/// From a closed source program to the core. The result points into `program`, which must outlive it.
Core lower(Arena& arena, const Expr& program);

}  // namespace lockstep
