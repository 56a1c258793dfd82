#pragma once

#include "generators/vocabulary.hpp"
#include "language/syntax_builder.hpp"

namespace lockstep {

/// Whether it may matter in what order `map` calls its procedure, which Scheme does not fix.
bool needs_order_of_map(const Expr& program);

/// The same program for an implementation that may evaluate operands, and the values of a `let`, in any
/// order. It uses only forms of the vocabulary.
const Expr* with_order_spelt_out(const Syntax& syntax, const Expr& program, const Vocabulary& vocabulary);

}  // namespace lockstep
