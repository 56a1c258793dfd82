#include "lockstep/oracles/trace.hpp"

#include <algorithm>

#include "lockstep/oracles/harness.hpp"
#include "lockstep/oracles/moment.hpp"
#include "lockstep/oracles/relation.hpp"

namespace lockstep {
namespace {

/// The relation to follow, or null.
const Oracle* choose_relation(const Plan& plan, Features features, std::span<const Failure> failures) {
  const Oracle* first = nullptr;
  for (const Oracle* oracle : plan.oracles) {
    if (oracle->relation == nullptr) continue;
    if (!plan.find(oracle->machines[0])->accepts(features) ||
        !plan.find(oracle->machines[1])->accepts(features))
      continue;
    if (std::ranges::find(failures, oracle->name, &Failure::oracle) != failures.end()) return oracle;
    if (first == nullptr) first = oracle;
  }
  return first;
}

/// Collects the rows in a window.
class Recorder {
 public:
  Recorder(Trace& trace, std::size_t most_rows) : trace_(trace), most_rows_(most_rows) {}

  void record(std::size_t side, const Side& stepped) {
    if (!is_in_window()) return;
    // A long stretch alone keeps its beginning and its last step.
    if (row_[side].size() > most_rows_) row_[side].pop_back();
    row_[side].push_back(moment_of(stepped.machine(), stepped.execution()));
  }

  void end_row() {
    if (is_in_window() && !(row_[0].empty() && row_[1].empty()))
      trace_.rows.push_back(std::exchange(row_, {}));
    trace_.is_cut_short = rows_++ >= trace_.skipped_rows + most_rows_;
  }

  /// Shows the broken pair with its marks, in place of the same two configurations without.
  void end_with(const Failure& failure) {
    for (std::size_t side = 0; side < 2; ++side) {
      if (!row_[side].empty()) row_[side].pop_back();
      row_[side].push_back(failure.moments[side]);
    }
    end_row();
  }

  bool is_in_window() const {
    return rows_ >= trace_.skipped_rows && rows_ - trace_.skipped_rows < most_rows_;
  }

 private:
  Trace& trace_;
  std::size_t most_rows_;
  std::uint64_t rows_ = 0;
  Trace::Row row_;
};

void follow(Trace& trace, Trial& trial, const Subjects& subjects, const Oracle* oracle,
            std::size_t most_rows) {
  Recorder recorder(trace, most_rows);
  std::vector<std::unique_ptr<Execution>> executions;
  std::vector<Side> sides;
  for (std::size_t side = 0; side < trace.machines.size(); ++side) {
    executions.push_back(trial.watch(*subjects[side], side));
    if (executions.back() == nullptr) return;
    sides.emplace_back(*subjects[side], *executions.back(), trial.size_for(*subjects[side]));
    sides.back().after_step = [&recorder, side](const Side& stepped) { recorder.record(side, stepped); };
    recorder.record(side, sides.back());
  }
  if (oracle != nullptr) {
    const auto relation = oracle->relation(trial.fresh_memo(), *executions[0], *executions[1]);
    const Verdict verdict = drive(*relation, sides[0], sides[1], [&] { recorder.end_row(); });
    if (verdict.failure) return recorder.end_with(*verdict.failure);
    if (recorder.is_in_window()) recorder.end_row();
    return;
  }
  const auto is_running = [](const Side& side) { return side.runtime().running(); };
  for (recorder.end_row(); !trace.is_cut_short && std::ranges::any_of(sides, is_running);
       recorder.end_row()) {
    for (Side& side : sides) side.step();
  }
}

}  // namespace

Trace trace(const Plan& plan, const Expr& program, std::size_t most_rows) {
  const Features features = features_of(program);
  Harness harness(plan);
  const std::span<const Failure> failures = harness.test_every_way(program);
  const Oracle* const oracle = choose_relation(plan, features, failures);
  const std::vector<Machine>& machines = harness.plan().machines;
  Subjects subjects{machines.data(), machines.size() > 1 ? &machines[1] : nullptr};
  if (oracle != nullptr)
    subjects = {harness.plan().find(oracle->machines[0]), harness.plan().find(oracle->machines[1])};

  Trace result{.relation = oracle != nullptr ? std::string(oracle->name) : ""};
  for (const Machine* machine : subjects) {
    if (machine == nullptr) continue;
    require_accepts(*machine, features);
    result.machines.emplace_back(machine->name);
    result.outcomes.push_back(std::ranges::find(harness.runs(), machine, &Run::machine)->outcome);
  }
  const auto broken = std::ranges::find(failures, result.relation, &Failure::oracle);
  if (!failures.empty()) result.failure = broken != failures.end() ? *broken : failures.front();
  if (broken != failures.end()) {
    const std::uint64_t pairs = check_relation(harness.trial(), *oracle, subjects).checks;
    result.skipped_rows = pairs + 1 - std::min<std::uint64_t>(pairs + 1, most_rows);
  }
  follow(result, harness.trial(), subjects, oracle, most_rows);
  return result;
}

}  // namespace lockstep
