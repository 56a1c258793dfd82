#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "language/limits.hpp"
#include "language/outcome.hpp"
#include "language/world.hpp"
#include "support/arena.hpp"

namespace lockstep {

inline constexpr std::size_t max_rules = 64;
using RuleCounts = std::array<std::uint64_t, max_rules>;

/// What machines with different configurations can still be seen to do in the same order.
enum class Event : std::uint8_t { call, capture, resume, reset };

/// Stands for a sequence of events, so that comparing two costs nothing until they differ.
struct EventDigest {
  std::uint64_t count = 0;
  std::uint64_t hash = 0;

  bool operator==(const EventDigest&) const = default;
};

struct Expr;
struct Primitive;
namespace detail {
struct RecordedCounters;
}

/// What a run has beside its configuration: memory, the world, budgets, counters and, at last, an ending.
/// One runtime serves run after run, so that its memory is reused.
class Runtime {
 public:
  Arena arena;
  World world;
  /// If set, it gets every event. `reset` unsets it.
  std::vector<Event>* event_log = nullptr;
  /// What δ does once a primitive has all its arguments. `reset` leaves it as it is.
  Value (*primitives)(Runtime&, const Primitive&, std::span<const Value>);

  Runtime();

  void reset(const Limits& limits);
  /// Gives back what an unusually large run took.
  void release() {
    arena.release();
    if (world.writes.capacity() > writes_kept) renew_world();
  }

  bool running() const { return running_; }
  bool has_fuel() const { return steps_ < limits_.fuel; }
  const Limits& limits() const { return limits_; }

  /// Counts one step, by a value of the machine's own enumeration of rules.
  template <class Rule>
  void fire(Rule rule) {
    last_rule_ = static_cast<std::size_t>(rule);
    ++rule_counts_[last_rule_];
    ++steps_;
  }

  template <class Rule>
  void fire(Rule rule, Event event) {
    fire(rule);
    announce(event);
  }

  void announce(Event event) {
    ++events_.count;
    events_.hash =
        (std::rotl(events_.hash, 23) + static_cast<std::uint64_t>(event) + 1) * 0x9E3779B97F4A7C15U;
    if (event_log != nullptr) log(event);
  }

  /// Ends the run with a value. The first ending stands.
  void finish(Value answer) {
    if (running_) answer_ = answer;
    running_ = false;
  }

  /// Ends the run without a value. Returns null, which is what δ gives when it fails.
  std::nullptr_t stop(Reason reason) {
    if (running_) reason_ = reason;
    running_ = false;
    return nullptr;
  }

  /// Ends the run as `unspecified`, by that rule of the language. The text must outlive the run.
  std::nullptr_t leave_open(std::string_view rule) {
    if (running_) open_rule_ = rule;
    return stop(Reason::unspecified);
  }

  /// The form that the run is at, for `leave_open`.
  void note_place(const Expr& form) { place_ = &form; }

  /// Charges for a step whose cost grows with its operands. False if that ended the run.
  bool spend(std::uint64_t work) {
    work_ += work;
    if (work_ > limits_.work) stop(Reason::work);
    return running_;
  }

  /// For a machine that copies its stack, or part of it.
  void note_copy(std::uint64_t words) { words_copied_ += words; }
  void note_depth(std::size_t frames) { max_depth_ = std::max(max_depth_, frames); }

  std::uint64_t steps() const { return steps_; }
  std::uint64_t work() const { return work_; }
  std::uint64_t words_copied() const { return words_copied_; }
  const EventDigest& events() const { return events_; }
  std::size_t max_depth() const { return max_depth_; }
  std::size_t last_rule() const { return last_rule_; }
  const RuleCounts& rule_counts() const { return rule_counts_; }
  Reason reason() const { return reason_; }
  /// Null unless the run has finished with a value.
  Value answer() const { return answer_; }

  /// For a run that has ended.
  Outcome outcome() const;

 private:
  friend struct detail::RecordedCounters;
  friend class Trial;

  static constexpr std::size_t writes_kept = 1 << 16;

  [[gnu::cold]] void renew_world();
  [[gnu::cold]] void log(Event event) const;

  /// Writes over an outcome: making a new one costs as much as several steps.
  void fill_in(Outcome& outcome) const;

  Limits limits_;
  bool running_ = true;
  Reason reason_ = Reason::none;
  Value answer_ = nullptr;
  std::string_view open_rule_;
  const Expr* place_ = nullptr;
  std::uint64_t steps_ = 0;
  std::uint64_t work_ = 0;
  std::uint64_t words_copied_ = 0;
  EventDigest events_;
  std::size_t max_depth_ = 0;
  std::size_t last_rule_ = 0;
  RuleCounts rule_counts_{};
};

}  // namespace lockstep
