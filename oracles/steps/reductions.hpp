#pragma once

#include <optional>
#include <string_view>

#include "generators/vocabulary.hpp"
#include "language/syntax_builder.hpp"

// The reduction semantics of shift and reset, at any level, on source terms.

namespace lockstep::steps {

/// The programs that have such a semantics: unary functions, a little arithmetic, shift and reset.
Vocabulary fragment_of(const Vocabulary& words);

/// A term that takes no step: a literal or a function.
inline bool is_value(const Expr& term) { return term.form == Form::literal || term.form == Form::lambda; }

struct Reduction {
  const Expr* term;
  std::string_view rule;
};

/// One reduction of a closed term of the fragment. Nothing for a value, a stuck term or an overflow.
std::optional<Reduction> reduce(const Syntax& syntax, const Expr& term);

}  // namespace lockstep::steps
