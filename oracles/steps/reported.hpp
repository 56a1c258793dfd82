#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// What an outside machine says of its own run, and the oracles that it is held to.

namespace lockstep::steps {

inline constexpr std::string_view meaning_oracle = "steps-meaning";
inline constexpr std::string_view reduction_oracle = "steps~reduction";

inline bool is_step_oracle(std::string_view name) {
  return name == meaning_oracle || name == reduction_oracle;
}

inline constexpr std::size_t most_bytes_in_a_state = std::size_t{1} << 20;

/// The configuration after one step.
struct ReportedStep {
  std::string rule;
  /// The configuration as a program, where the machine can read it back.
  std::optional<std::string> state = {};
  /// The bytes of output so far.
  std::uint64_t written = 0;
  std::string show = {};
  /// What is wrong with the entry itself. No entry follows such a one.
  std::string flaw = {};
};

struct ReportedSteps {
  std::vector<ReportedStep> list;
  /// The run went on after the last of them.
  bool is_cut = false;
};

struct Oracles {
  bool meaning = false;
  bool reduction = false;
  std::uint64_t reductions_per_step = 1;

  bool any() const { return meaning || reduction; }
};

}  // namespace lockstep::steps
