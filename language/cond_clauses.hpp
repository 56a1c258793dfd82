#pragma once

#include <span>

#include "language/syntax.hpp"
#include "language/syntax_builder.hpp"

namespace lockstep {

struct CondClause {
  const Expr* test;
  /// Null in `(test)`, whose value is that of its test.
  const Expr* body;
};

/// `Form::cond` has no clause without a body, so each run of those becomes an `or`. `otherwise` is the body
/// of the else clause, or null.
const Expr* make_cond(Syntax syntax, std::span<const CondClause> clauses, const Expr* otherwise);

}  // namespace lockstep
