#pragma once

#include <cstdint>
#include <string>
#include <string_view>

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
};

constexpr Ending ending_of(Reason reason) {
  if (reason == Reason::none) return Ending::value;
  return reason < Reason::overflow ? Ending::error : Ending::undecided;
}

/// Whether another correct machine might have gone on.
constexpr bool is_machine_limit(Reason reason) { return reason >= Reason::fuel; }

std::string_view name_of(Ending ending);
std::string_view name_of(Reason reason);

/// All that can be seen of a run from outside.
struct Outcome {
  Reason reason = Reason::none;
  /// As `write` prints it.
  std::string value;
  std::string output;

  Ending ending() const { return ending_of(reason); }
  bool decided() const { return ending() != Ending::undecided; }
  bool operator==(const Outcome&) const = default;
};

/// "25", "error: arity" or "undecided: fuel", followed by the output if there is any.
std::string describe(const Outcome& outcome);

}  // namespace lockstep
