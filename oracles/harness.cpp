#include "oracles/harness.hpp"

#include <algorithm>

#include "oracles/preconditions.hpp"
#include "oracles/verdict.hpp"
#include "support/enum_table.hpp"

namespace lockstep {

Harness::Harness(Plan plan)
    : plan_(std::move(plan)), trial_(plan_.limits, plan_.shared), rule_counts_(plan_.machines.size()) {
  for (const Machine& machine : plan_.machines)
    tally_.machines.push_back({.name = std::string(machine.name)});
  for (const Oracle* oracle : plan_.oracles) {
    subjects_.push_back({plan_.find(oracle->machines[0]), plan_.find(oracle->machines[1])});
    tally_.oracles.push_back({.name = std::string(oracle->name)});
  }
}

std::span<const Failure> Harness::test(const Expr& program) {
  failures_.clear();
  trial_.begin(program);
  trial_.run_all(plan_.machines, rule_counts_);
  apply_preconditions(trial_);
  count_runs(program);

  const auto accepts = [&](const Machine* machine) {
    return machine == nullptr || machine->accepts(trial_.features());
  };
  for (std::size_t i = 0; i < plan_.oracles.size(); ++i) {
    const Oracle& oracle = *plan_.oracles[i];
    if (!std::ranges::all_of(subjects_[i], accepts) || (oracle.applies != nullptr && !oracle.applies(trial_)))
      continue;
    Verdict verdict = oracle.check(trial_, oracle, subjects_[i]);
    ++tally_.oracles[i].programs;
    tally_.oracles[i].checks += verdict.checks;
    tally_.oracles[i].out_of_memory += verdict.is_out_of_memory ? 1 : 0;
    if (!verdict.failure) continue;
    ++tally_.oracles[i].failures;
    verdict.failure->oracle = oracle.name;
    for (const std::string& name : verdict.failure->machines) {
      const Machine* const machine = plan_.find(name);
      if (machine != nullptr && machine->has_segments)
        verdict.failure->segment_size = trial_.limits().segment_size;
    }
    failures_.push_back(std::move(*verdict.failure));
  }
  return failures_;
}

std::span<const Failure> Harness::test(const Expr& program, std::uint64_t number) {
  if (plan_.varies_segment_size) trial_.set_segment_size(segment_sizes[number % std::size(segment_sizes)]);
  return test(program);
}

std::span<const Failure> Harness::test_every_way(const Expr& program) {
  trial_.set_segment_size(plan_.limits.segment_size);
  if (!test(program).empty() || !plan_.varies_segment_size) return failures_;
  const auto has_decided_in_segments = [](const Run& run) {
    return run.machine->has_segments && run.outcome.decided();
  };
  if (std::ranges::none_of(runs(), has_decided_in_segments)) return failures_;
  Plan segmented = plan_.around(&Machine::has_segments);
  for (const std::size_t size : segment_sizes) {
    segmented.limits.segment_size = size;
    if (size == plan_.limits.segment_size || Harness(segmented).test(program).empty()) continue;
    trial_.set_segment_size(size);
    const Tally counted_once = tally_;
    test(program);
    tally_ = counted_once;
    break;
  }
  return failures_;
}

Tally Harness::tally() const {
  Tally tally = tally_;
  for (std::size_t i = 0; i < plan_.machines.size(); ++i) {
    const std::span<const std::string_view> rules = plan_.machines[i].rules;
    for (std::size_t rule = 0; rule < rules.size(); ++rule) {
      tally.machines[i].rules.push_back({std::string(rules[rule]), rule_counts_[i][rule]});
    }
  }
  return tally;
}

void Harness::count_runs(const Expr& program) {
  Ending ending = Ending::undecided;
  for (const Run& run : trial_.runs()) {
    Tally::OfMachine& row = tally_.machines[run.machine - plan_.machines.data()];
    ++row.programs;
    if (!run.outcome.decided()) {
      ++row.undecided;
      ++row.undecided_by[index_of(run.outcome.reason)];
    }
    tally_.steps += run.steps;
    if (ending == Ending::undecided) ending = run.outcome.ending();
  }
  ++tally_.programs;
  tally_.nodes += program.size;
  ++tally_.outcomes[static_cast<std::size_t>(ending)];
}

}  // namespace lockstep
