#pragma once

#include <functional>
#include <utility>

#include "language/runtime.hpp"
#include "support/copy_words.hpp"

namespace lockstep::detail {

/// The counters of a runtime after some step.
struct RecordedCounters {
  std::uint64_t event_hash;
  std::uint32_t work;
  std::uint16_t events;
  std::uint16_t steps;
  std::uint16_t rule;

  static RecordedCounters of(const Runtime& run) {
    return {run.events_.hash, static_cast<std::uint32_t>(run.work_),
            static_cast<std::uint16_t>(run.events_.count), static_cast<std::uint16_t>(run.steps_),
            static_cast<std::uint16_t>(run.last_rule_)};
  }

  /// All but the work, which an oracle may add to.
  void show_on(Runtime& stage) const {
    stage.events_ = {events, event_hash};
    stage.steps_ = steps;
    stage.last_rule_ = rule;
  }
};

/// What the recording of a run keeps of each step.
template <class State>
struct Moment {
  RecordedCounters counters;
  State state;
};

template <class State>
[[gnu::always_inline]] inline void keep_moment(Moment<State>* place, const Runtime& run, const State& state) {
  place->counters = RecordedCounters::of(run);
  copy_words(place->state, state);
}

/// Where an execution's configuration lies. In a recording, most steps change neither the world nor the
/// ending. Such a step only moves this on, and the runtime's counters lag until somebody asks for them.
struct Playhead {
  const std::byte* state = nullptr;
  /// The last configuration that gliding may reach. Null if the counters do not lag.
  const std::byte* last_quiet = nullptr;
  /// From one moment to the next.
  std::size_t stride = 0;
  /// The recorded work that the runtime has been charged for.
  std::uint32_t work_shown = 0;

  /// False if the next step has to be taken in full.
  bool glide() {
    if (!std::less{}(state, last_quiet)) return false;
    state += stride;
    return true;
  }

  const RecordedCounters& counters() const {
    return *reinterpret_cast<const RecordedCounters*>(state - sizeof(RecordedCounters));
  }

  void show_counters(Runtime& stage) {
    if (last_quiet == nullptr) return;
    counters().show_on(stage);
    stage.spend(counters().work - std::exchange(work_shown, counters().work));
  }

  /// For one that may spend work, or end the run.
  void stop_gliding(Runtime& stage) {
    show_counters(stage);
    last_quiet = nullptr;
  }
};

/// Grows with every change to the world. It counts bytes, which takes no division.
inline std::size_t extent_of(const World& world) {
  return world.output.size() + world.writes.size() * sizeof(std::size_t);
}

}  // namespace lockstep::detail
