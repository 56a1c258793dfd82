#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/machines/picture.hpp"
#include "lockstep/oracles/trial.hpp"

namespace lockstep {

/// A machine's configuration, and how it got there.
struct Moment {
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
  std::vector<Moment> moments;
  /// Set if one of the machines has segments.
  std::optional<std::size_t> segment_size;
};

struct Verdict {
  /// The comparisons that were made. Those with an undecided run are not among them.
  std::uint64_t checks = 0;
  std::optional<Failure> failure;
};

enum class OracleKind : std::uint8_t { answers, relation, invariant, law };

/// The machines that an oracle names, as the plan has them: with the seeded fault, if there is one.
using Subjects = std::array<const Machine*, 2>;

class Relation;

/// A line in the catalogue. It applies to a program that all the machines it names accept.
struct Oracle {
  std::string_view name;
  OracleKind kind;
  std::string_view summary;
  /// One or two; none for an oracle over all the runs of a trial.
  std::array<std::string_view, 2> machines;
  /// Called after `Trial::run_all`. The caller fills in the name of the oracle in a failure.
  Verdict (*check)(Trial&, const Oracle&, const Subjects&) = nullptr;
  /// For a relation: made anew for each run.
  std::unique_ptr<Relation> (*relation)(Memo&, const Execution& left, const Execution& right) = nullptr;
  /// A further condition on the program, if there is one.
  bool (*applies)(Trial&) = nullptr;
};

}  // namespace lockstep
