#include "machines/shift/subst.hpp"

#include "machines/faults/fault.hpp"

namespace lockstep::subst {
namespace {

struct CaptureReversed : Rules {
  static State shift(Arena& arena, Term body, Context context, Meta meta) {
    return Rules::shift(arena, body, reverse(arena, context), meta);
  }
};

struct CaptureFourFrames : Rules {
  static State shift(Arena& arena, Term body, Context context, Meta meta) {
    return Rules::shift(arena, body, take(arena, context, std::min<std::size_t>(context.size(), 4)), meta);
  }
};

struct ShiftKeepsContext : Rules {
  static State shift(Arena& arena, Term body, Context context, Meta meta) {
    return eval(substitute(arena, body, captured(arena, context)), context, meta);
  }
};

struct ShiftPopsDelimiter : Rules {
  static State shift(Arena& arena, Term body, Context context, Meta meta) {
    if (meta.empty()) return Rules::shift(arena, body, context, meta);
    return eval(substitute(arena, body, captured(arena, context)), meta.top().context, meta.rest());
  }
};

struct ResumeWithoutDelimiter : Rules {
  static State resume(Arena& arena, Context saved, Value value, Context context, Meta meta) {
    return cont(append(arena, saved, context), value, meta);
  }
};

struct ResumeDropsContext : Rules {
  static State resume(Arena& /*arena*/, Context saved, Value value, Context /*context*/, Meta meta) {
    return cont(saved, value, meta);
  }
};

template <class Faulty>
constexpr auto with = start_with<Transitions<Faulty>>;

constexpr Fault list[] = {
    {"subst/capture-reversed", "shift captures its frames in reverse order", "(list (add1 (shift k (k 0))))",
     with<CaptureReversed>},
    {"subst/capture-four-frames", "shift captures only the four innermost frames",
     "(list (shift k (k 0)) 0 0 0 0)", with<CaptureFourFrames>},
    {"subst/shift-keeps-context", "shift does not clear the context that it captured", "(list (shift k 0))",
     with<ShiftKeepsContext>},
    {"subst/shift-pops-delimiter", "shift removes its delimiter, as shift0 does",
     "(list (reset (shift k (shift j 0))))", with<ShiftPopsDelimiter>},
    {"subst/resume-without-delimiter", "a resumed context gets no delimiter, as with control",
     "((shift k (list (k 0))) (shift j 0))", with<ResumeWithoutDelimiter>},
    {"subst/resume-drops-context", "resuming forgets the caller's context, as with call/cc",
     "(shift k (list (k 0)))", with<ResumeDropsContext>},
};

}  // namespace

extern constinit const FaultList faults = list;

}  // namespace lockstep::subst
