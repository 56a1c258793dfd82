#pragma once

#include <optional>
#include <string>
#include <vector>

#include "machines/picture.hpp"
#include "oracles/oracle.hpp"
#include "oracles/trial.hpp"

namespace lockstep {

/// A machine's configuration, and how it got there.
struct StepSnapshot {
  std::string machine;
  /// The rule that fired last.
  std::string rule;
  std::uint64_t step = 0;
  Snapshot configuration;
  /// Set if the run has ended.
  std::optional<Outcome> outcome;
};

/// An oracle's objection to a program.
struct Failure {
  std::string oracle;
  std::vector<std::string> machines;
  std::string cause;
  /// The configurations at the first step that broke; none for an oracle that looks at outcomes only.
  std::vector<StepSnapshot> snapshots;
  /// Set if one of the machines has segments.
  std::optional<std::size_t> segment_size;

  bool has_configurations() const { return !snapshots.empty(); }
};

struct Verdict {
  /// The number of comparisons made, not counting those with an undecided run.
  std::uint64_t checks = 0;
  std::optional<Failure> failure;
  /// The oracle was given up part of the way, since it or a machine that it watched ran out of memory.
  bool is_out_of_memory = false;

  Verdict& given_up() {
    is_out_of_memory = true;
    return *this;
  }
};

}  // namespace lockstep
