#pragma once

#include <optional>
#include <string>

#include "language/runtime.hpp"
#include "oracles/steps/reported.hpp"
#include "oracles/trace.hpp"

namespace lockstep::steps {

/// An outside machine's account of one run.
struct Account {
  std::string machine;
  /// State 0, as the machine was sent it. The reference decides it.
  std::string_view program;
  const ReportedSteps& steps;
  /// Whether the machine says that the run ended, with a value or an error.
  bool has_ended = true;
  /// All that it wrote, if it says.
  std::optional<std::string_view> output = {};
};

struct StepVerdict {
  struct OfOracle {
    /// The states that it compared.
    std::uint64_t checks = 0;
    bool broke = false;
  };

  OfOracle meaning;
  OfOracle reduction;
  /// The states whose meaning the reference could not tell. They are no checks of `meaning`.
  std::uint64_t undecided = 0;
  /// The first step that broke. Its first configuration is the outside machine's.
  std::optional<Failure> failure;
  /// The program was no value, and so took steps.
  bool needs_steps = false;

  /// It took steps, and no state was compared.
  bool is_empty() const { return needs_steps && meaning.checks + reduction.checks == 0; }
};

/// Holds each state against the oracles. It resets `run`.
StepVerdict check(const Account& account, const Oracles& oracles, Runtime& run);

/// The same, as rows that each end in a state: those up to the break if there is one, or else the first. The
/// outcomes are left to the caller.
Trace trace(const Account& account, const Oracles& oracles, Runtime& run, std::size_t most_rows);

}  // namespace lockstep::steps
