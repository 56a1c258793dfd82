#pragma once

#include <cstdint>

#include "generators/vocabulary.hpp"
#include "language/syntax_builder.hpp"

// The library functions that an implementation lacks, defined in the program that it is sent.

namespace lockstep {

enum class SuppliedNames : std::uint8_t {
  /// `map`. No other tree has a variable that is named like a builtin, so this one is for printing only.
  own,
  /// `my-map`, as the parser would rename it.
  stand_ins,
};

/// The program, after a definition of each of the `supplied` functions that it uses.
const Expr* with_library_supplied(const Syntax& syntax, const Expr& program, Builtins supplied,
                                  const Vocabulary& vocabulary, SuppliedNames naming);

/// Whether Lockstep's definition of a library function can be written in this vocabulary.
bool can_supply(Builtin function, const Vocabulary& vocabulary);

}  // namespace lockstep
