#pragma once

#include <cstdint>

#include "generators/vocabulary.hpp"
#include "language/syntax_builder.hpp"

// The library functions that an implementation lacks, defined in the program that it is sent.

namespace lockstep {

enum class SuppliedNames : std::uint8_t {
  /// The builtin's own name, as in `map`. Only for printing: elsewhere no variable is named like a builtin.
  own,
  /// A stand-in such as `my-map`, as the parser would rename the variable.
  stand_ins,
};

/// The program, after a definition of each of the `supplied` functions that it uses.
const Expr* with_library_supplied(const Syntax& syntax, const Expr& program, Builtins supplied,
                                  const Vocabulary& vocabulary, SuppliedNames naming);

/// Whether Lockstep's definition of a library function can be written in this vocabulary.
bool can_supply(Builtin function, const Vocabulary& vocabulary);

}  // namespace lockstep
