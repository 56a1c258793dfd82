#pragma once

#include <cstdint>

#include "generators/choices.hpp"
#include "generators/vocabulary.hpp"

namespace lockstep {

/// What one program is to be made of.
struct Recipe {
  /// Holds the control operators of the program's dialect only.
  Vocabulary vocabulary;
  /// The number of nodes to aim at.
  std::uint32_t size = 1;
  /// The highest level of a shift or reset.
  unsigned top_level = 1;

  /// Mostly 1, 2 or the highest, so that shifts and resets often meet.
  unsigned draw_level(Choices& choices) const {
    if (top_level == 1) return 1;
    return choices.among({1U, top_level, top_level, top_level - 1, choices.between(1, top_level)});
  }
};

/// Any closed program, of at most the recipe's size.
const Expr* scoped_program(Arena& arena, Choices& choices, const Recipe& recipe);

/// A program that follows types, of about the recipe's size: it may be larger. It needs `lambda`.
const Expr* typed_program(Arena& arena, Choices& choices, const Recipe& recipe);

/// Integers and subtraction, of at most the recipe's size. Only large integers can make it overflow.
const Expr* arith_program(Arena& arena, Choices& choices, const Recipe& recipe);

}  // namespace lockstep
