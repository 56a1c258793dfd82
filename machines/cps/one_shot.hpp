#pragma once

#include "machines/cps/segmented.hpp"

// cps-segmented, where the cache and a segment trade their arrays and nothing is copied. Running in a
// segment overwrites it, so it can be restored only once.

namespace lockstep::cps::one_shot {

using segmented::Segment;
using segmented::State;

struct Rules : segmented::Rules {
  /// The cache becomes the segment, and another array the cache.
  static Segment* flush(Runtime& run, State& state) {
    Segment* const segment = run.arena.make<Segment>(flushed(state, state.cache));
    state.cache = state.spare != nullptr ? std::exchange(state.spare, nullptr)
                                         : run.arena.array<Term>(run.limits().segment_size).data();
    return segment;
  }

  /// The segment becomes the cache.
  static void restore(Runtime& /*run*/, State& state, Segment& segment) {
    segment.is_shot = true;
    state.spare = std::exchange(state.cache, segment.frames);
    state.count = segment.count;
    state.heap = segment.beneath;
  }

  static bool may_restore(const Segment& segment) { return !segment.is_shot; }
};

extern const Machine machine;

}  // namespace lockstep::cps::one_shot
