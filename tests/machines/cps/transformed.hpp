#pragma once

#include <string>

#include "language/lower.hpp"
#include "language/parser.hpp"
#include "machines/cps/text.hpp"
#include "machines/cps/transformation.hpp"

namespace lockstep::testing {

/// A program, its core and its CPS term.
struct Transformed {
  explicit Transformed(std::string_view source) : Transformed(parse_program(source)) {}
  explicit Transformed(Program source)
      : program(std::move(source)),
        core(lower(arena, program.root())),
        term(cps::into_cps(arena, core).term) {}

  /// The text, with each run of white space as one space.
  std::string line() const {
    std::string flat;
    for (const char byte : cps_text(core)) {
      if (byte != ' ' || !flat.ends_with(' ')) flat += byte == '\n' ? ' ' : byte;
    }
    return flat;
  }

  Program program;
  Arena arena;
  Core core;
  Term term;
};

inline std::string repeated(std::string_view piece, int times) {
  std::string text;
  for (int i = 0; i < times; ++i) text += piece;
  return text;
}

}  // namespace lockstep::testing
