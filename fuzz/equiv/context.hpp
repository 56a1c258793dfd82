#pragma once

#include <span>

#include "language/program.hpp"

// A context is held as a closed program, so that the ordinary shrinker works on it. Its hole is the call
// (list '□ e1 … en), whose operands are the values of the terms' free variables.

namespace lockstep::equivalence {

inline constexpr std::string_view hole_mark = "□";

/// Whether the program has exactly one hole, with a value for each variable.
bool is_context(const Expr& program, std::size_t variables);

/// The context with the term in its hole. The variables are bound around the whole where that is possible,
/// and otherwise, since their values need the context's own variables, just around the term.
const Expr* plug(Arena& arena, const Expr& context, std::span<const Name> variables, const Expr& term);

}  // namespace lockstep::equivalence
