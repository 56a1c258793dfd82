#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "oracles/plan.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {

/// The configurations of one or two machines along a run.
struct Trace {
  /// The steps that lead to one related pair. Either side may have none.
  using Row = std::array<std::vector<StepSnapshot>, 2>;

  std::vector<std::string> machines;
  /// A relation, or `events`. Empty if neither joins the two: a row is then one step of each, or one event of
  /// a higher-order machine that is alone.
  std::string relation;
  /// The rows before the first one here.
  std::uint64_t skipped_rows = 0;
  std::vector<Row> rows;
  /// The run went on after the last row.
  bool is_cut_short = false;
  /// If the relation broke, it did so in the last row.
  std::optional<Failure> failure;
  std::vector<Outcome> outcomes;

  /// Whether either run was decided. With no relation only the answers can be compared, so every run must be.
  bool is_decided() const;
};

/// Traces the machines of the plan. If it has more than two, it takes the pair of the first relation that
/// breaks, or else those that the first failure names, or else the first that can run the program, related
/// ones before others. Keeps about `most_rows` rows: those up to the break if there is one, and otherwise the
/// first. Throws InputError if one of two machines, or all of more, cannot run the program.
Trace trace(const Plan& plan, const Expr& program, std::size_t most_rows);

}  // namespace lockstep
