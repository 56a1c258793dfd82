#pragma once

#include "language/syntax.hpp"
#include "language/term.hpp"

namespace lockstep {

/// From a closed source program to the core. The result points into `program`, which must outlive it.
Core lower(Arena& arena, const Expr& program);

/// Each variable and each item of a body nests the rest of it under one more λ. A machine that substitutes
/// copies what is under each, and one with environments looks past each, so a long body would take quadratic
/// time. Beyond this length its variables share one λ, as a row of cells, and its items form a balanced tree.
inline constexpr std::size_t usual_longest_chain = 16;

Core lower(Arena& arena, const Expr& program, std::size_t longest_chain);

}  // namespace lockstep
