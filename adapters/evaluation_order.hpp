#pragma once

#include "generators/vocabulary.hpp"
#include "language/syntax_builder.hpp"

namespace lockstep {

/// The same program for an implementation that may evaluate operands and initial values in any order. It uses
/// only forms of the vocabulary.
const Expr* with_order_spelt_out(const Syntax& syntax, const Expr& program, const Vocabulary& vocabulary);

}  // namespace lockstep
