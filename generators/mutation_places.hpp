#pragma once

#include <cstddef>
#include <vector>

#include "generators/choices.hpp"
#include "language/syntax.hpp"
#include "language/syntax_builder.hpp"

namespace lockstep {

/// A subexpression, and the way down to it.
class Spot {
 public:
  /// Any expression of the program, each about as likely as another. Never a definition.
  Spot(Choices& choices, const Expr& program);

  const Expr& expr() const { return *expr_; }

  /// The whole program, with this in the place of the subexpression.
  const Expr* filled_with(const Syntax& syntax, const Expr* replacement) const;

 private:
  struct Descent {
    const Expr* parent;
    std::size_t child;
  };

  std::vector<Descent> way_;
  const Expr* expr_;
};

/// Gives each unbound variable the name of one in scope that suits its use: a continuation or a function
/// where it is called, a prompt where one is pushed. Where there is none, the use is dropped.
const Expr* rebind_strays(const Syntax& syntax, Choices& choices, const Expr& program);

}  // namespace lockstep
