#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "adapters/reply.hpp"
#include "adapters/step_tally.hpp"
#include "language/outcome.hpp"
#include "oracles/tally.hpp"

namespace lockstep {

/// A result that did not repeat in a fresh process.
struct Flake {
  std::string program;
  Outcome expected;
  Reply first;
  /// What the same server had been sent just before, which may have left something behind.
  std::string previous_program;
};

/// What became of a known fault in a job.
struct KnownTally {
  enum class State : std::uint8_t { fails, mended, not_sent };

  std::string file;
  std::string program;
  State state = State::fails;
  /// The programs whose failures came down to it, beside its own.
  std::uint64_t occurrences = 0;
};

/// The reason under which `not_sent` counts a program that the adapter file itself rules out.
inline constexpr std::string_view lacks_a_form = "it lacks a dialect or a form";

/// What was asked of an outside implementation, and what came of it.
struct OutsideTally {
  std::string name;
  std::string mode;
  std::uint64_t agreed = 0;
  std::uint64_t disagreed = 0;
  std::uint64_t undecided = 0;
  /// How many programs were not sent, for each reason.
  std::map<std::string, std::uint64_t> not_sent;
  /// How many were put aside for another, for each reason.
  std::map<std::string, std::uint64_t> redrawn;
  std::vector<KnownTally> known;
  /// Set if its steps are checked.
  std::optional<StepTally> steps;

  std::uint64_t flaky = 0;
  /// How many of the `flaky` results were wrong answers, and not deaths, time-outs or the like.
  std::uint64_t flaky_answers = 0;
  /// The first few flaky results, as examples.
  std::vector<Flake> flakes;

  /// Failures that the job had no time left to try again.
  std::uint64_t unconfirmed = 0;

  std::uint64_t processes = 0;
  /// Summed over the jobs: the total time, and the part spent starting and waiting for the implementation.
  double seconds = 0;
  double seconds_outside = 0;

  std::uint64_t known_failures() const;
  /// Sent or not.
  std::uint64_t offered() const;
  std::uint64_t sent() const { return agreed + disagreed + undecided; }
  /// The fraction of `seconds` spent in Lockstep itself, from 0 to 1.
  double own_share() const;

  void add(Flake flake);
  OutsideTally& operator+=(const OutsideTally& other);

  /// These counts as a `Tally`: one machine named after the implementation, the oracle `answers`, and
  /// those of its steps.
  Tally rows() const;
};

}  // namespace lockstep
