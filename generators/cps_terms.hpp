#pragma once

#include "generators/recipe.hpp"

namespace lockstep {

/// A well-scoped CPS term that uses its continuation names out of turn, of at most the recipe's size. It is
/// spelled as a source program, so that it shrinks, prints and runs like any other:
///
///     λk.e           (let/cc k e)              k t              (k t)
///     λx.λk.e        (lambda (x) (let/cc k e)) t0 t1 k          (k (t0 t1))
///     (λv.e) t       (let ((v t)) e)           t0 t1 (λv.e)     (let ((v (t0 t1))) e)
///
/// Where the recipe has no room for that, or lacks lambda or a way to capture, it gives `scoped_program`.
const Expr* cps_program(Arena& arena, Choices& choices, const Recipe& recipe);

}  // namespace lockstep
