#pragma once

#include "language/delta.hpp"
#include "machines/cps/terms.hpp"
#include "machines/execution.hpp"

// The stack as a cache of N frames over a list of segments in the heap, as Danvy outlines it. A full cache
// is flushed at once, so a call that pushes and then captures still copies N frames at most, and with
// N = 1 every frame lives in the heap.

namespace lockstep::cps::segmented {

struct Segment {
  /// The oldest frame comes first.
  Term* frames;
  std::size_t count;
  Segment* beneath;
  /// The number of frames in this segment and all those beneath it.
  std::size_t depth;
  /// The number of the flush that made it.
  std::uint64_t identity;

  // For cps-recycling
  bool is_shared = false;
  Segment* next_free = nullptr;
  // For cps-one-shot
  bool is_shot = false;
};

inline std::size_t depth_of(const Segment* segment) { return segment == nullptr ? 0 : segment->depth; }

/// swap φ, where φ is all in the heap.
struct Captured : Node {
  Segment* top;
};

struct State {
  Term term;
  /// Has room for N frames, of which `count` are in use.
  Term* cache;
  std::size_t count = 0;
  Segment* heap = nullptr;
  std::uint64_t flushes = 0;

  // For cps-recycling
  Segment* free_list = nullptr;
  // For cps-one-shot: an array that no segment needs any more.
  Term* spare = nullptr;
};

inline std::size_t depth_of(const State& state) { return state.count + depth_of(state.heap); }
void draw_state(Picture& picture, const State& state);

/// The segment that a flush of this cache makes, if its frames are to be kept in `frames`.
inline Segment flushed(State& state, Term* frames) {
  return {frames, state.count, state.heap, depth_of(state), ++state.flushes};
}

inline void copy_frames(Runtime& run, const Term* from, std::size_t count, Term* to) {
  std::copy_n(from, count, to);
  run.note_copy(count);
  // Only a cache far larger than usual makes a step slow.
  run.spend(count / 128);
}

/// Only cps-one-shot has the rule `shot`.
enum class Rule : std::uint8_t {
  start,
  call,
  tail_call,
  overflow,
  capture,
  delta,
  receive,
  pop,
  underflow,
  swap,
  stop,
  shot,
};

struct Rules {
  /// Makes a segment of the cache, which is not empty.
  static Segment* flush(Runtime& run, State& state) {
    Term* const frames = run.arena.array<Term>(state.count).data();
    copy_frames(run, state.cache, state.count, frames);
    return run.arena.make<Segment>(flushed(state, frames));
  }

  /// Fills the cache from the segment, and goes on with the list beneath it.
  static void restore(Runtime& run, State& state, Segment& segment) {
    copy_frames(run, segment.frames, segment.count, state.cache);
    state.count = segment.count;
    state.heap = segment.beneath;
  }

  static bool may_restore(const Segment& /*segment*/) { return true; }

  /// swap φ, once the cache has been flushed.
  static Term capture(Runtime& run, State& state) {
    return run.arena.make<Captured>(head(Sort::captured), state.heap);
  }

  /// φ⊕(swap φ') = φ', as the continuation of a call. The next return restores from it.
  static void reinstate(State& state, Segment* top) {
    state.count = 0;
    state.heap = top;
  }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = segmented::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    State state{.cache = run.arena.array<Term>(run.limits().segment_size).data()};
    enter_body(run, state, core.term, void_value);
    return state;
  }

  static void step(Runtime& run, State& state) {
    const auto& e = as<Serious>(state.term);
    if (e.function == nullptr) return from_return(run, state, e.continuation, e.argument);
    if (is_function(e.function)) return from_call(run, state, e);
    run.fire(Rule::delta);
    if (const Value result = delta(run, e.function, e.argument))
      state.term = give(run.arena, e.continuation, result);
  }

  static void from_call(Runtime& run, State& state, const Serious& e) {
    const Term c = e.continuation;
    if (sort_of(c) == Sort::receiver) state.cache[state.count++] = c;
    if (sort_of(c) == Sort::captured) R::reinstate(state, as<Captured>(c).top);
    const bool is_full = state.count == run.limits().segment_size;
    run.fire(sort_of(e.function) == Sort::first_class ? Rule::capture
             : is_full                                ? Rule::overflow
             : c == star                              ? Rule::tail_call
                                                      : Rule::call);
    if (is_full) empty_cache(run, state);
    enter_body(run, state, e.function, e.argument);
  }

  static void enter_body(Runtime& run, State& state, Term f, Value t) {
    const bool captures = sort_of(f) == Sort::first_class;
    if (captures && state.count > 0) empty_cache(run, state);
    state.term = enter(run, f, t, captures ? R::capture(run, state) : star);
  }

  static void empty_cache(Runtime& run, State& state) {
    state.heap = R::flush(run, state);
    state.count = 0;
  }

  static void from_return(Runtime& run, State& state, Term c, Value t) {
    if (sort_of(c) == Sort::receiver) {
      run.fire(Rule::receive);
      state.term = receive(run, c, t);
      return;
    }
    if (c == star && state.count > 0) {
      run.fire(Rule::pop);
    } else {
      Segment* const segment = c == star ? state.heap : as<Captured>(c).top;
      if (segment == nullptr) {
        run.fire(Rule::stop);
        return run.finish(t);
      }
      if (!R::may_restore(*segment)) {
        run.fire(Rule::shot);
        return static_cast<void>(run.stop(Reason::shot));
      }
      run.fire(c == star ? Rule::underflow : Rule::swap);
      R::restore(run, state, *segment);
    }
    state.term = receive(run, state.cache[--state.count], t);
  }
};

extern const Machine machine;

}  // namespace lockstep::cps::segmented
