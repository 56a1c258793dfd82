#include "machines/faults/fault.hpp"
#include "machines/levels/env.hpp"
#include "machines/shift/env_rules.hpp"
#include "machines/shift/vm.hpp"

// Special cases that an implementation of shift and reset might add for speed. Each goes wrong only where
// several things hold at once.

namespace lockstep {

namespace env {
namespace {

struct FullChunkIsDropped : Rules {
  static constexpr std::size_t frames_in_a_chunk = 16;

  static State shift(Arena& arena, Term body, Environment rho, Context context, Meta meta) {
    const bool is_full = context.size() > frames_in_a_chunk && context.size() % frames_in_a_chunk == 0;
    return Rules::shift(arena, body, rho, is_full ? context.drop(frames_in_a_chunk) : context, meta);
  }
};

struct ResumeInOwnFramesEscapes : Rules {
  static State resume(Arena& arena, Context saved, Value value, Context context, Meta meta) {
    const bool is_beneath =
        saved.size() > 2 && context.size() > saved.size() &&
        context.drop(context.size() - saved.size() + 1).identity() == saved.rest().identity();
    return is_beneath ? cont(saved, value, meta) : Rules::resume(arena, saved, value, context, meta);
  }
};

struct ResumeAtFullMetaChunk : Rules {
  static State resume(Arena& arena, Context saved, Value value, Context context, Meta meta) {
    const bool is_full = !meta.empty() && meta.size() % 16 == 0 && saved.empty();
    return Rules::resume(arena, saved, value, is_full ? Context{} : context, meta);
  }
};

struct TwoLargeContextsSwapped : Rules {
  static State resume(Arena& arena, Context saved, Value value, Context context, Meta meta) {
    if (saved.size() > 12 && context.size() > saved.size()) std::swap(saved, context);
    return Rules::resume(arena, saved, value, context, meta);
  }
};

struct SelfResumeIsATailCall : Rules {
  static State resume(Arena& arena, Context saved, Value value, Context context, Meta meta) {
    const bool is_self =
        value->kind == Kind::continuation && as<Captured>(value).context.identity() == saved.identity();
    return Rules::resume(arena, saved, value, is_self ? Context{} : context, meta);
  }
};

struct RepeatedResumeIsCapturedOnce : Rules {
  static State shift(Arena& arena, Term body, Environment rho, Context context, Meta meta) {
    const bool repeats = context.size() > 2 && context[0].other->kind == Kind::continuation &&
                         context[1].other == context[0].other;
    return Rules::shift(arena, body, rho, repeats ? context.rest() : context, meta);
  }
};

struct SameContextWaitsOnce : Rules {
  static State resume(Arena& arena, Context saved, Value value, Context context, Meta meta) {
    const bool is_waiting =
        !context.empty() && !meta.empty() && meta.top().context.identity() == context.identity();
    return is_waiting ? cont(saved, value, meta) : Rules::resume(arena, saved, value, context, meta);
  }
};

}  // namespace
}  // namespace env

namespace vm {
namespace {

struct ResetAtSegmentEnd : Rules {
  static State reset(Arena& arena, Code body, Environment vs, State rest) {
    const bool is_at_end = !rest.stack.empty() && rest.stack.size() % 32 == 0;
    return Rules::reset(arena, body, vs, {rest.code, rest.stack, is_at_end ? Dump{} : rest.dump});
  }
};

struct ResumeGrowsOnce : Rules {
  static State resume(Arena& arena, Value v, Saved saved, State rest) {
    if (rest.stack.size() > 8 && saved.stack.size() > 128) saved.stack = take(arena, saved.stack, 128);
    return Rules::resume(arena, v, saved, rest);
  }
};

struct TailShiftOverwritesVariable : Rules {
  static State shift(Arena& arena, Code body, Environment vs, State rest) {
    const bool spills = vs.size() > 12 && rest.stack.empty();
    return Rules::shift(arena, body, spills ? vs.rest() : vs, rest);
  }
};

}  // namespace
}  // namespace vm

namespace levels::env {
namespace {

struct FramelessHighResumeIsIdentity : Rules {
  static State resume(Arena& arena, const Contexts& saved, Value value, Contexts cs) {
    const bool looks_empty = saved.length() > 8 && saved.frames.empty() && saved.size() > 0;
    return looks_empty ? cont(cs, value) : Rules::resume(arena, saved, value, cs);
  }
};

struct ThirdResetIsMerged : Rules {
  static State reset(Arena& arena, unsigned i, Term body, Environment rho, Contexts cs) {
    const auto waiting = cs.at(i + 1);
    const bool repeats = i > 2 && cs.lowest(arena, i).size() == 0 && waiting.size() > 2 &&
                         waiting[0].context.size() == 0 && waiting[1].context.size() == 0;
    return repeats ? eval(body, rho, cs) : Rules::reset(arena, i, body, rho, cs);
  }
};

}  // namespace
}  // namespace levels::env

namespace {

template <class Faulty>
constexpr auto env_with = start_with<env::Transitions<Faulty>>;
template <class Faulty>
constexpr auto vm_with = start_with<vm::Transitions<Faulty>>;
template <class Faulty>
constexpr auto levels_env_with = start_with<levels::env::Transitions<Faulty>>;

constexpr Fault shift_fast_paths[] = {
    {"env/full-chunk-dropped", "a capture of several chunks of 16 frames loses the top one if it is full",
     "(let f ((x 0)) (add1 (f (shift k (k 0)))))", env_with<env::FullChunkIsDropped>},
    {"env/resume-in-own-frames-escapes", "a resume cuts the stack back if it finds its own frames beneath",
     "(append (let ((x (shift k (k (cons 0 k))))) (append ((cdr x) 0) 0)) 0)",
     env_with<env::ResumeInOwnFramesEscapes>},
    {"env/empty-resume-at-full-chunk",
     "an empty resume that starts a chunk of 16 delimiters forgets its caller",
     "(shift k (let f ((x 0)) (reset ((k f) 0))))", env_with<env::ResumeAtFullMetaChunk>},
    {"env/smaller-context-copied", "a large resume under a larger context copies the smaller, and swaps them",
     "(let f ((x 5)) (add1 (add1 ((if (zero? x) (shift k (let g ((y 0)) (add1 (add1 (k g))))) f) (sub1 "
     "x)))))",
     env_with<env::TwoLargeContextsSwapped>},
    {"env/self-resume-is-a-tail-call", "a continuation that is given itself is taken for a loop",
     "(shift k (add1 (k k))) 0", env_with<env::SelfResumeIsATailCall>},
    {"env/repeated-resume-captured-once", "a longer capture that starts (k (k □)) keeps one call of k",
     "(shift k (add1 (k (k (shift j j)))))", env_with<env::RepeatedResumeIsCapturedOnce>},
    {"env/same-context-waits-once", "a resume does not save a context that is already waiting",
     "(add1 (let ((x (shift k (k (cons 0 k))))) ((cdr x) x)))", env_with<env::SameContextWaitsOnce>},
    {"vm/reset-at-segment-end", "a reset at the very end of a segment of 32 slots unlinks the dump",
     "(reset (let f ((x 0)) ((reset f) 0)))", vm_with<vm::ResetAtSegmentEnd>},
    {"vm/resume-grows-once", "a resume over more than eight slots makes room for 128 at most",
     "(let f ((x 43)) (if (zero? x) (shift k (if (and (add1 (k 0)) 0) 0)) (add1 (f (sub1 x)))))",
     vm_with<vm::ResumeGrowsOnce>},
    {"vm/tail-shift-overwrites-variable",
     "a shift in tail position, with over 12 variables, puts k in the last one's place",
     "(shift k (shift k (shift k (shift k (shift k (shift k (set! k (shift j (shift k 0)))))))))",
     vm_with<vm::TailShiftOverwritesVariable>},
    {"levels-env/high-resume-looks-empty", "above level 8, a continuation with an empty C1 is the identity",
     "(reset (shift-level 9 k (k 0)))", levels_env_with<levels::env::FramelessHighResumeIsIdentity>},
    {"levels-env/adjacent-resets-counted-to-three",
     "above level 2, adjacent resets share a counter that stops at three",
     "(reset-level 3 (reset-level 3 (reset-level 3 (reset-level 3 0))))",
     levels_env_with<levels::env::ThirdResetIsMerged>},
};

}  // namespace

extern constinit const FaultList shift_fast_path_faults = shift_fast_paths;

}  // namespace lockstep
