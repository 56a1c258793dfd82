#pragma once

#include "language/runtime.hpp"
#include "language/syntax.hpp"
#include "support/enum_set.hpp"

namespace lockstep {

/// What a run may depend on that Lockstep's language settles, and a correct Scheme need not.
enum class Reliance : std::uint8_t {
  unspecified_value,    ///< what set!, display, newline, for-each, or a conditional that takes no arm, gives
  eq_on_numbers,        ///< that eq? holds of equal numbers
  late_check,           ///< that a call which is sure to fail evaluates its operands first
  no_optional_operand,  ///< that (number->string n 2) or (k 1 2) is an error, or that (void 1) is none
  large_integers,       ///< that a result beyond 30 bits is exact
  call_cc_re_entry,     ///< that a call/cc can be returned to after it has been left
  delimited_resume,     ///< that a delimited continuation can be resumed
};

using Reliances = EnumSet<Reliance>;

/// Runs the program on `source`. It resets `run`.
Reliances reliances_of(const Expr& program, Runtime& run, const Limits& limits);

/// Whether that operand is sure to be refused by the builtin.
bool is_of_wrong_kind(Builtin builtin, std::size_t index, Kind operand);

/// Whether a call of the builtin by its name, with so many operands, is an error.
bool is_wrong_count(Builtin builtin, std::size_t operands);

}  // namespace lockstep
