#pragma once

#include <optional>

#include "oracles/oracle.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {

/// The machines of the chain make the same calls, captures, resumes and resets, in the same order.
extern const Oracle events_oracle;

/// Whether that oracle looks at the machine.
bool is_in_event_trace(const Machine& machine);

/// Whether its continuation is a host closure, so that its events say more than its steps.
bool is_higher_order(const Machine& machine);

/// Moves an execution from one event to the next.
class EventCursor {
 public:
  EventCursor(const Machine& machine, Execution& execution) : machine_(machine), execution_(execution) {}

  /// To just after the next event, or to the end of the run if there is none.
  void advance();

  /// The event that it stands at.
  std::optional<Event> event() const { return log_.empty() ? std::nullopt : std::optional(log_.front()); }
  /// Counted from 1.
  std::uint64_t number() const { return number_; }

  /// A limit ended the run, so there is no telling what its next event would have been.
  bool is_cut_short() const { return log_.empty() && is_machine_limit(execution_.runtime().reason()); }

  /// The configuration, under the event and its number.
  StepSnapshot snapshot(bool marks_event = false) const;

 private:
  const Machine& machine_;
  Execution& execution_;
  /// The event that it stands at, and any later ones of the same step.
  std::vector<Event> log_;
  std::uint64_t number_ = 0;
};

/// Where the events of two machines part.
struct EventDifference {
  /// Counted from 1.
  std::uint64_t number;
  Failure failure;
};

/// Runs both again, side by side, until their events differ or one of them has no more.
std::optional<EventDifference> first_event_difference(Trial& trial, const Machine& left,
                                                      const Machine& right);

}  // namespace lockstep
