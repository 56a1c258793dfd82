#pragma once

#include <span>
#include <string>
#include <vector>

#include "language/program.hpp"

namespace lockstep::equivalence {

/// What the terms themselves say about the contexts that could matter to them.
struct Hints {
  /// For each free variable, the symbols of the grammar of contexts that suit the ways in which it is used.
  std::vector<std::string> uses;
  /// The tags of the terms' `throw` and `try` forms, plus one spare tag.
  std::vector<std::string> tags = {"other"};
  /// The terms' constants, with the neighbours of each integer.
  std::vector<std::string> literals;
  /// The highest level that contexts use: one above the terms' highest, if such a level exists.
  unsigned top_level = 2;
};

Hints hints_from(std::span<const Program> terms, std::span<const Name> variables);

}  // namespace lockstep::equivalence
