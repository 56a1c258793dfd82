#pragma once

#include "generators/recipe.hpp"
#include "language/syntax_builder.hpp"

namespace lockstep {

/// A program that does the same, with one of its effects moved into a function that is defined further out.
/// The text around the call then shows no effect, which is where a compiler's analysis may go wrong. Gives
/// the program itself if it has no effect, or the vocabulary no `let`. It must not use the name already.
const Expr* outline_an_effect(const Syntax& syntax, Choices& choices, const Vocabulary& words,
                              const Expr& program, Name function);

}  // namespace lockstep
