#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <string_view>

#include "machines/machine.hpp"

namespace lockstep {

enum class OracleKind : std::uint8_t { answers, relation, invariant, law };

/// The machines that an oracle names, as the plan has them: with the seeded fault, if there is one.
using Subjects = std::array<const Machine*, 2>;

class Invariant;
class Memo;
class Relation;
class Trial;
struct Verdict;

/// A line in the catalogue. It applies to a program that all the machines it names accept.
struct Oracle {
  std::string_view name;
  OracleKind kind;
  std::string_view summary;
  /// One or two; none for an oracle over all the runs of a trial.
  std::array<std::string_view, 2> machines;
  /// The caller fills in the name of the oracle in a failure. One that reads `Trial::runs` needs `applies`,
  /// or it may be called before every machine has run.
  Verdict (*check)(Trial&, const Oracle&, const Subjects&) = nullptr;
  /// For a relation: made anew for each run.
  std::unique_ptr<Relation> (*relation)(Memo&, const Execution& left, const Execution& right) = nullptr;
  /// A further condition on the program, if there is one.
  bool (*applies)(Trial&) = nullptr;
  /// For one of Lockstep's own invariants, if it can watch a run that a relation steps.
  std::unique_ptr<Invariant> (*invariant)(Trial&, Execution&) = nullptr;
};

}  // namespace lockstep
