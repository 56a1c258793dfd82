#include "machines/cps/one_shot.hpp"
#include "machines/cps/recycling.hpp"
#include "machines/faults/fault.hpp"

namespace lockstep {
namespace cps::segment_faults {
namespace {

using segmented::Segment;
using segmented::State;

struct FlushAliasesCache : segmented::Rules {
  static Segment* flush(Runtime& run, State& state) {
    return run.arena.make<Segment>(flushed(state, state.cache));
  }
};

struct RestoreUnlinks : segmented::Rules {
  static void restore(Runtime& run, State& state, Segment& segment) {
    Rules::restore(run, state, segment);
    segment.beneath = nullptr;
  }
};

struct CaptureCopiesEverySegment : segmented::Rules {
  static Term capture(Runtime& run, State& state) {
    Segment* top = nullptr;
    Segment** link = &top;
    for (const Segment* s = state.heap; s != nullptr && run.spend(1);
         s = s->beneath, link = &(*link)->beneath) {
      *link = run.arena.make<Segment>(*s);
      (*link)->frames = run.arena.array<Term>(s->count).data();
      segmented::copy_frames(run, s->frames, s->count, (*link)->frames);
    }
    return run.arena.make<segmented::Captured>(head(Sort::captured), top);
  }
};

struct CallKeepsCache : segmented::Rules {
  static void reinstate(State& state, Segment* top) { state.heap = top; }
};

struct SharedSegmentRecycled : recycling::Rules {
  static void restore(Runtime& run, State& state, Segment& segment) {
    segmented::Rules::restore(run, state, segment);
    recycling::release(state, segment);
  }
};

struct SharedBitNotPassedOn : recycling::Rules {
  static void restore(Runtime& run, State& state, Segment& segment) {
    segmented::Rules::restore(run, state, segment);
    if (!segment.is_shared) recycling::release(state, segment);
  }
};

struct SharedBitClearedByRestore : recycling::Rules {
  static void restore(Runtime& run, State& state, Segment& segment) {
    Rules::restore(run, state, segment);
    segment.is_shared = false;
  }
};

struct FreeListHoldsOne : recycling::Rules {
  static void restore(Runtime& run, State& state, Segment& segment) {
    Rules::restore(run, state, segment);
    segment.next_free = nullptr;
  }
};

struct NeverShot : one_shot::Rules {
  static bool may_restore(const Segment& /*segment*/) { return true; }
};

struct ShotByWhatLiesBeneath : one_shot::Rules {
  static bool may_restore(const Segment& segment) {
    return !segment.is_shot && (segment.beneath == nullptr || !segment.beneath->is_shot);
  }
};

struct SpareHandedOutTwice : one_shot::Rules {
  static Segment* flush(Runtime& run, State& state) {
    Term* const spare = state.spare;
    Segment* const segment = Rules::flush(run, state);
    state.spare = spare;
    return segment;
  }
};

template <class Faulty>
constexpr auto with = start_with<segmented::Transitions<Faulty>>;

constexpr Fault faults[] = {
    {"cps-segmented/flush-aliases-cache", "a flushed segment points into the cache instead of copying it",
     "(append '(0 5) 0)", with<FlushAliasesCache>},
    {"cps-segmented/restore-unlinks", "a restored segment loses its link, though a continuation may hold it",
     "(add1 (let/cc k ((let/cc j j) 0)))", with<RestoreUnlinks>},
    {"cps-segmented/capture-copies-every-segment",
     "a capture copies the list of segments instead of sharing it", "(add1 (let/cc k 0))",
     with<CaptureCopiesEverySegment>},
    {"cps-segmented/call-keeps-cache",
     "a call whose continuation is a swap leaves the old frames in the cache",
     "(let/cc k (k (add1 (let ((x 0)) (k (let/cc j 0))))))", with<CallKeepsCache>},
    {"cps-recycling/shared-segment-recycled", "a restored segment goes to the free list even if it is shared",
     "(add1 (let/cc k k))", with<SharedSegmentRecycled>},
    {"cps-recycling/shared-bit-not-passed-on", "restoring a shared segment leaves the one beneath unshared",
     "(add1 (begin 0 (list (let/cc k k))))", with<SharedBitNotPassedOn>},
    {"cps-recycling/shared-bit-cleared",
     "the shared bit moves to the segment beneath instead of spreading to it",
     "(let ((x 0)) (let/cc k (set! x k)) (x 0))", with<SharedBitClearedByRestore>},
    {"cps-recycling/free-list-holds-one", "freeing a segment drops the rest of the free list",
     "(append (append '(0 0 0) '(0)) 0)", with<FreeListHoldsOne>},
    {"cps-one-shot/never-shot", "a segment that has been run in is restored again", "(call/cc (let/cc k k))",
     with<NeverShot>},
    {"cps-one-shot/shot-by-what-lies-beneath", "a fresh segment counts as shot if the one beneath it is",
     "((let/cc k (add1 (let/cc j (k j)))) 0)", with<ShotByWhatLiesBeneath>},
    {"cps-one-shot/spare-handed-out-twice", "the spare array stays spare after a flush has taken it",
     "(map add1 '(0 0 2))", with<SpareHandedOutTwice>},
};

}  // namespace
}  // namespace cps::segment_faults

extern constinit const FaultList cps_segment_faults = cps::segment_faults::faults;

}  // namespace lockstep
