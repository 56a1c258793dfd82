#pragma once

#include "machines/cps/segmented.hpp"

// cps-segmented, where a segment that no continuation can reach is used again.

namespace lockstep::cps::recycling {

using segmented::Segment;
using segmented::State;

inline void share(Segment* segment) {
  if (segment != nullptr) segment->is_shared = true;
}

inline void release(State& state, Segment& segment) {
  segment.next_free = std::exchange(state.free_list, &segment);
}

struct Rules : segmented::Rules {
  /// Takes a segment from the free list, if that has one.
  static Segment* flush(Runtime& run, State& state) {
    Segment* segment = state.free_list;
    if (segment == nullptr)
      segment = run.arena.make<Segment>(run.arena.array<Term>(run.limits().segment_size).data());
    state.free_list = segment->next_free;
    segmented::copy_frames(run, state.cache, state.count, segment->frames);
    *segment = flushed(state, segment->frames);
    return segment;
  }

  /// A shared segment marks the segment beneath it as shared. An unshared segment goes to the free list.
  static void restore(Runtime& run, State& state, Segment& segment) {
    segmented::Rules::restore(run, state, segment);
    segment.is_shared ? share(segment.beneath) : release(state, segment);
  }

  /// Sets the bit of the newest segment only, whatever the depth.
  static Term capture(Runtime& run, State& state) {
    share(state.heap);
    return segmented::Rules::capture(run, state);
  }
};

extern const Machine machine;

}  // namespace lockstep::cps::recycling
