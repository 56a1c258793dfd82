#include "oracles/harness.hpp"

#include <algorithm>

#include "machines/catalogue.hpp"
#include "oracles/catalogue.hpp"
#include "oracles/preconditions.hpp"
#include "oracles/relation.hpp"
#include "oracles/verdict.hpp"
#include "support/enum_table.hpp"

namespace lockstep {

Harness::Harness(Plan plan) : plan_(std::move(plan)), trial_(plan_.limits, plan_.shared) {
  trial_.set_machines(plan_.machines);
  for (const Machine& machine : plan_.machines)
    tally_.machines.push_back({.name = std::string(machine.name)});
  for (const Oracle* oracle : plan_.oracles) {
    watchers_.push_back({oracle, {plan_.find(oracle->machines[0]), plan_.find(oracle->machines[1])}});
    tally_.oracles.push_back({.name = std::string(oracle->name)});
  }
  // Another project's oracle may read any counter of a run, or act on it, so it gets runs of its own.
  const auto is_ours = [](const Oracle* oracle) { return std::ranges::count(all_oracles(), oracle) > 0; };
  if (plan_.shares_runs && std::ranges::all_of(plan_.oracles, is_ours)) share_runs();
}

void Harness::share_runs() {
  for (Watcher& watcher : watchers_) {
    const Oracle& oracle = *watcher.oracle;
    bool all_are_recorded = watcher.subjects[0] != nullptr;
    for (const Machine* machine : watcher.subjects) {
      if (machine != nullptr && !trial_.record(*machine)) all_are_recorded = false;
    }
    watcher.watches_first_runs =
        oracle.applies == nullptr && (all_are_recorded || oracle.check == check_relation);
    if (oracle.invariant != nullptr && !all_are_recorded) {
      watcher.escort = std::make_unique<Escort>(oracle);
      trial_.set_escort(*watcher.subjects[0], *watcher.escort);
    }
    has_early_watchers_ |= watcher.watches_first_runs;
    watcher.watches_reference = std::ranges::count(oracle.machines, reference_machine().name) > 0;
  }
  for (const Machine& machine : plan_.machines) {
    const auto last = std::find_if(watchers_.rbegin(), watchers_.rend(), [&](const Watcher& watcher) {
      return watcher.watches_first_runs && std::ranges::count(watcher.subjects, &machine) > 0;
    });
    if (last != watchers_.rend()) last->last_to_watch.push_back(&machine);
  }
}

void Harness::watch_first_runs() {
  for (Watcher& watcher : watchers_) {
    if (watcher.watches_reference) watch_first_runs(watcher);
  }
  trial_.run_reference();
  for (Watcher& watcher : watchers_) {
    if (!watcher.watches_reference) watch_first_runs(watcher);
  }
}

void Harness::watch_first_runs(Watcher& watcher) {
  if (!watcher.watches_first_runs) return;
  if (takes_program(watcher))
    watcher.early_verdict = watcher.oracle->check(trial_, *watcher.oracle, watcher.subjects);
  for (const Machine* machine : watcher.last_to_watch) trial_.drop_recording(*machine);
}

bool Harness::takes_program(const Watcher& watcher) const {
  return std::ranges::all_of(watcher.subjects, [this](const Machine* machine) {
    return machine == nullptr || machine->accepts(trial_.features());
  });
}

Verdict Harness::verdict_of(Watcher& watcher) {
  const auto was_followed = [this](const Machine* machine) {
    return machine == nullptr || trial_.was_followed_in_full(*machine);
  };
  if (watcher.escort != nullptr) watcher.early_verdict = watcher.escort->take_verdict();
  if (watcher.early_verdict && std::ranges::all_of(watcher.subjects, was_followed))
    return *std::move(watcher.early_verdict);
  return watcher.oracle->check(trial_, *watcher.oracle, watcher.subjects);
}

std::span<const Failure> Harness::test(const Expr& program) {
  failures_.clear();
  trial_.begin(program);
  if (has_early_watchers_ && trial_.may_watch_first_runs()) watch_first_runs();
  trial_.run_all();
  apply_preconditions(trial_);
  count_runs(program);

  for (std::size_t i = 0; i < watchers_.size(); ++i) {
    const Oracle& oracle = *watchers_[i].oracle;
    if (!takes_program(watchers_[i]) || (oracle.applies != nullptr && !oracle.applies(trial_))) continue;
    Verdict verdict = verdict_of(watchers_[i]);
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
      tally.machines[i].rules.push_back(
          {std::string(rules[rule]), trial_.rule_counts(plan_.machines[i])[rule]});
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
