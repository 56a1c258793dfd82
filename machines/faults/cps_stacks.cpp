#include "machines/cps/stack.hpp"
#include "machines/cps/swap.hpp"
#include "machines/faults/fault.hpp"

namespace lockstep {
namespace cps::stack_faults {
namespace {

using swapping::Frames;
using swapping::Swap;

/// λv. ⋆ v
Term identity_frame(Arena& arena) {
  static constexpr Name v{"v"};
  return receiver(arena, &v, give(arena, star, variable(arena, 0, &v)));
}

struct TailCallPushes : stack::Rules {
  static stack::State tail_call(Runtime& run, stack::Frames phi, Term f, Value t) {
    return call(run, phi, f, t, identity_frame(run.arena));
  }
};

struct TailCallPops : stack::Rules {
  static stack::State tail_call(Runtime& run, stack::Frames phi, Term f, Value t) {
    return Rules::tail_call(run, phi.empty() ? phi : phi.rest(), f, t);
  }
};

struct SameFramePushedOnce : stack::Rules {
  static stack::State call(Runtime& run, stack::Frames phi, Term f, Value t, Term c) {
    return !phi.empty() && phi.top() == c ? tail_call(run, phi, f, t) : Rules::call(run, phi, f, t, c);
  }
};

struct TailCallGrowsArray : swapping::Rules {
  static void keep(Runtime& run, Frames& phi) { phi.push(run.arena, identity_frame(run.arena)); }
};

struct CaptureAliasesStack : swapping::Rules {
  static Term capture(Runtime& run, const Frames& phi) {
    run.note_copy(phi.size());
    return run.arena.make<Swap>(head(Sort::captured), phi.all());
  }
};

struct ShallowerSwapOnlyCuts : swapping::Rules {
  static void reinstate(Runtime& run, Frames& phi, const Swap& saved) {
    if (saved.frames.size() >= phi.size()) return Rules::reinstate(run, phi, saved);
    phi.resize(run.arena, saved.frames.size());
    run.note_copy(phi.size());
  }
};

struct CallIgnoresSwap : swapping::Rules {
  template <class R>
  static void reinstate_for_call(Runtime& /*run*/, Frames& /*phi*/, const Swap& /*saved*/) {}
};

constexpr Fault faults[] = {
    {"cps-stack/tail-call-pushes", "a tail call pushes a frame that only returns", "0 0",
     start_with<stack::Transitions<TailCallPushes>>},
    {"cps-stack/tail-call-pops", "a tail call pops its caller's frame, as if the caller had one of its own",
     "(reverse '())", start_with<stack::Transitions<TailCallPops>>},
    {"cps-stack/same-frame-pushed-once", "a call pushes nothing if the very same frame is on top",
     "(let f ((x 0)) (f 0) 0)", start_with<stack::Transitions<SameFramePushedOnce>>},
    {"cps-swap/tail-call-pushes", "a tail call pushes a frame that only returns", "0 0",
     start_with<swapping::Transitions<TailCallGrowsArray>>},
    {"cps-swap/capture-aliases-stack", "a capture points into the live array instead of copying it",
     "((let/cc k k) 0) 0", start_with<swapping::Transitions<CaptureAliasesStack>>},
    {"cps-swap/shallower-swap-only-cuts",
     "a swap to a shallower stack only cuts the array back, as longjmp does",
     "(let ((x (let/cc k k))) (add1 (let/cc j (add1 (x 0)))))",
     start_with<swapping::Transitions<ShallowerSwapOnlyCuts>>},
    {"cps-swap/call-ignores-swap", "a call whose continuation is a swap is taken for a tail call",
     "(let/cc k (let/cc j (k (let/cc c 0))) (k 1))", start_with<swapping::Transitions<CallIgnoresSwap>>},
};

}  // namespace
}  // namespace cps::stack_faults

extern constinit const FaultList cps_stack_faults = cps::stack_faults::faults;

}  // namespace lockstep
