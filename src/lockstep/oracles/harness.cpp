#include "lockstep/oracles/harness.hpp"

#include <algorithm>

namespace lockstep {

Harness::Harness(Plan plan)
    : plan_(std::move(plan)), trial_(plan_.limits), rule_counts_(plan_.machines.size()) {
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
  count_runs(program);

  const auto accepts = [&](const Machine* machine) {
    return machine == nullptr || machine->accepts(trial_.core().features);
  };
  for (std::size_t i = 0; i < plan_.oracles.size(); ++i) {
    const Oracle& oracle = *plan_.oracles[i];
    if (!std::ranges::all_of(subjects_[i], accepts) || (oracle.applies != nullptr && !oracle.applies(trial_)))
      continue;
    Verdict verdict = oracle.check(trial_, oracle, subjects_[i]);
    ++tally_.oracles[i].programs;
    tally_.oracles[i].checks += verdict.checks;
    if (!verdict.failure) continue;
    ++tally_.oracles[i].failures;
    verdict.failure->oracle = oracle.name;
    failures_.push_back(std::move(*verdict.failure));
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
    row.undecided += run.outcome.decided() ? 0 : 1;
    tally_.steps += run.steps;
    if (ending == Ending::undecided) ending = run.outcome.ending();
  }
  ++tally_.programs;
  tally_.nodes += program.size;
  ++tally_.outcomes[static_cast<std::size_t>(ending)];
}

}  // namespace lockstep
