#include "oracles/events.hpp"

#include <algorithm>

#include "oracles/catalogue.hpp"
#include "oracles/snapshot.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {
namespace {

std::string name_of_event(std::optional<Event> event) {
  constexpr std::string_view names[] = {"call", "capture", "resume", "reset"};
  return std::string(event ? names[static_cast<std::size_t>(*event)] : "none");
}

bool has_all_its_events(const Run& run) { return !is_machine_limit(run.outcome.reason); }
bool run_is_in_event_trace(const Run& run) { return is_in_event_trace(*run.machine); }

bool are_joined_by_relation(const Machine& a, const Machine& b) {
  return std::ranges::any_of(all_oracles(), [&](const Oracle* oracle) {
    return oracle->relation != nullptr && std::ranges::count(oracle->machines, a.name) > 0 &&
           std::ranges::count(oracle->machines, b.name) > 0;
  });
}

/// The events of a run that was cut short need only be a prefix of the other run's events.
std::optional<Failure> conflict_of_events(Trial& trial, const Run& a, const Run& b) {
  if (a.events == b.events) return std::nullopt;
  if (auto difference = first_event_difference(trial, *a.machine, *b.machine)) {
    // A relation sees the break at an earlier step, so the report shows the relation's snapshots instead.
    if (are_joined_by_relation(*a.machine, *b.machine)) difference->failure.snapshots.clear();
    return std::move(difference->failure);
  }
  const auto may_begin = [](const Run& shorter, const Run& longer) {
    return !has_all_its_events(shorter) && shorter.events.count < longer.events.count;
  };
  if (may_begin(a, b) || may_begin(b, a)) return std::nullopt;
  return Failure{.machines = {std::string(a.machine->name), std::string(b.machine->name)},
                 .cause = "the events differ, though not in the steps that were followed one by one"};
}

/// The conflict with the nearest earlier run that conflicts, so that a failure names two neighbours.
std::optional<Failure> nearest_conflict_of_events(Trial& trial, const Run& run) {
  for (const Run* earlier = &run; earlier != trial.runs().data();) {
    if (!run_is_in_event_trace(*--earlier)) continue;
    if (auto failure = conflict_of_events(trial, *earlier, run)) return failure;
  }
  return std::nullopt;
}

// The events of every run so far are a prefix of the fullest run's, so a new run is
// compared with that run alone.
Verdict check_events(Trial& trial, const Oracle& /*oracle*/, const Subjects& /*subjects*/) {
  Verdict verdict;
  const Run* fullest = nullptr;
  const Run* previous = nullptr;
  for (const Run& run : trial.runs()) {
    if (!run_is_in_event_trace(run)) continue;
    if (fullest == nullptr) fullest = &run;
    const bool is_complete = has_all_its_events(run);
    if (&run != fullest && run.outcome.decided() && fullest->outcome.decided()) ++verdict.checks;
    const bool repeats_previous = previous != nullptr && !is_complete && previous->events == run.events;
    if (!repeats_previous && conflict_of_events(trial, *fullest, run)) {
      verdict.failure = nearest_conflict_of_events(trial, run);
      break;
    }
    if (is_complete || run.events.count > fullest->events.count) fullest = &run;
    previous = &run;
  }
  return verdict;
}

}  // namespace

bool is_in_event_trace(const Machine& machine) {
  return machine.family == "chain" || machine.name == "env" || machine.name == "vm";
}

bool is_higher_order(const Machine& machine) {
  constexpr std::string_view names[] = {"definitional", "eval1", "eval6", "eval7", "eval8", "eval9"};
  return std::ranges::count(names, machine.name) > 0;
}

void EventCursor::advance() {
  if (!log_.empty()) log_.erase(log_.begin());
  ++number_;
  execution_.runtime().event_log = &log_;
  while (log_.empty() && execution_.running()) execution_.step();
  execution_.runtime().event_log = nullptr;
}

StepSnapshot EventCursor::snapshot(bool marks_event) const {
  StepSnapshot snapshot = snapshot_of(machine_, execution_);
  if (!event() && !marks_event) return snapshot;
  const std::string number = std::to_string(number_) + ": ";
  Snapshot::Item item{.text = number + name_of_event(event())};
  if (marks_event) {
    item.mark_begin = number.size();
    item.mark_end = item.text.size();
  }
  std::vector<Snapshot::Register>& registers = snapshot.configuration.registers;
  registers.insert(registers.begin(), {.name = "event", .items = {item}});
  return snapshot;
}

std::optional<EventDifference> first_event_difference(Trial& trial, const Machine& left,
                                                      const Machine& right) {
  const std::unique_ptr<Execution> left_execution = trial.watch(left, 0);
  const std::unique_ptr<Execution> right_execution = trial.watch(right, 1);
  if (left_execution == nullptr || right_execution == nullptr) return std::nullopt;
  EventCursor l(left, *left_execution);
  EventCursor r(right, *right_execution);
  do {
    l.advance();
    r.advance();
  } while (l.event() && l.event() == r.event());
  if (l.event() == r.event() || l.is_cut_short() || r.is_cut_short()) return std::nullopt;
  return EventDifference{l.number(),
                         {.machines = {std::string(left.name), std::string(right.name)},
                          .cause = "event " + std::to_string(l.number()) + " differs: " +
                                   name_of_event(l.event()) + " against " + name_of_event(r.event()),
                          .snapshots = {l.snapshot(true), r.snapshot(true)}}};
}

constinit const Oracle events_oracle{
    .name = "events",
    .kind = OracleKind::law,
    .summary = "env, definitional, eval1 to eval11 and vm call, capture, resume and reset in the same order",
    .check = check_events,
    .applies = [](Trial& trial) { return std::ranges::count_if(trial.runs(), run_is_in_event_trace) >= 2; },
};

}  // namespace lockstep
