#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "support/enums.hpp"

namespace lockstep {

enum class Ending : std::uint8_t { value, error, undecided };

/// Why a run gave no value.
enum class Reason : std::uint8_t {
  none,
  // Errors
  not_a_function,
  bad_argument,
  arity,
  unassigned,
  no_prompt,
  uncaught,
  // Undecided, by what the program does
  overflow,
  unspecified,
  // Undecided, by a limit of the machine
  fuel,
  work,
  depth,
  memory,
  shot,
  // An error again: a suspension's fingerprint depends on the numbers above.
  unhandled,
};

constexpr Ending ending_of(Reason reason) {
  switch (reason) {
    case Reason::none: return Ending::value;
    case Reason::not_a_function:
    case Reason::bad_argument:
    case Reason::arity:
    case Reason::unassigned:
    case Reason::no_prompt:
    case Reason::unhandled:
    case Reason::uncaught: return Ending::error;
    case Reason::overflow:
    case Reason::unspecified:
    case Reason::fuel:
    case Reason::work:
    case Reason::depth:
    case Reason::memory:
    case Reason::shot: return Ending::undecided;
  }
  no_other_case();
}

namespace detail {
/// A bit for each reason, which is had sooner than the switch.
inline constexpr std::uint32_t undecided_reasons = [] {
  std::uint32_t bits = 0;
  for (std::size_t reason = 0; reason < enum_size<Reason>; ++reason)
    bits |= (ending_of(static_cast<Reason>(reason)) == Ending::undecided ? 1U : 0U) << reason;
  return bits;
}();

constexpr bool is_undecided(Reason reason) {
  return (undecided_reasons >> static_cast<unsigned>(reason) & 1U) != 0;
}
}  // namespace detail

/// Whether another correct machine might have gone on.
constexpr bool is_machine_limit(Reason reason) {
  return detail::is_undecided(reason) && reason != Reason::overflow && reason != Reason::unspecified;
}

std::string_view name_of(Ending ending);
std::string_view name_of(Reason reason);

/// All that can be seen of a run from outside.
struct Outcome {
  Reason reason = Reason::none;
  /// As `write` prints it.
  std::string value;
  std::string output;
  /// For `unspecified`, if the machine can tell: the rule, and the place in the program. It is never
  /// compared.
  std::string detail = {};

  Ending ending() const { return ending_of(reason); }
  bool decided() const { return !detail::is_undecided(reason); }
  bool operator==(const Outcome& other) const {
    return reason == other.reason && value == other.value && output == other.output;
  }
};

/// "25", "error: arity" or "undecided: fuel", followed by the output if there is any.
std::string describe(const Outcome& outcome);

}  // namespace lockstep
