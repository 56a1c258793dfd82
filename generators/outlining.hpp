#pragma once

#include "generators/recipe.hpp"
#include "language/syntax_builder.hpp"

namespace lockstep {

/// An equivalent program with one effect moved into an outer function, where a compiler's
/// analysis may miss it. Gives the program itself if it has no effect or `words` lacks
/// `let`. `function` must be an unused name.
const Expr* outline_an_effect(const Syntax& syntax, Choices& choices, const Vocabulary& words,
                              const Expr& program, Name function);

}  // namespace lockstep
