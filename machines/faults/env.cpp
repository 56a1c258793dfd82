#include "machines/shift/env.hpp"

#include "machines/faults/fault.hpp"
#include "machines/shift/env_rules.hpp"

namespace lockstep::env {
namespace {

struct ClosureKeepsEight : Rules {
  static State close(Arena& arena, const Binder& lambda, Environment rho, Context context, Meta meta) {
    return Rules::close(arena, lambda, rho.size() > 8 ? take(arena, rho, 8) : rho, context, meta);
  }
};

struct ResetForgetsEnvironment : Rules {
  static State reset(Arena& arena, Term body, Environment /*rho*/, Context context, Meta meta) {
    return Rules::reset(arena, body, {}, context, meta);
  }
};

struct EmptyCaptureKeepsOuterFrames : Rules {
  static State shift(Arena& arena, Term body, Environment rho, Context context, Meta meta) {
    return Rules::shift(arena, body, rho, context.empty() && !meta.empty() ? meta.top().context : context,
                        meta);
  }
};

struct CaptureLosesFinishedOperands : Rules {
  static State shift(Arena& arena, Term body, Environment rho, Context context, Meta meta) {
    Context saved;
    for (Frame frame : reverse(arena, context)) {
      const bool holds_two =
          frame.other->kind == Kind::partial && as<Partial>(frame.other).function->kind == Kind::partial;
      if (holds_two)
        frame.other = arena.make<Partial>(static_cast<const Node&>(*frame.other),
                                          as<Partial>(frame.other).function, void_value);
      saved = push(arena, frame, saved);
    }
    return Rules::shift(arena, body, rho, saved, meta);
  }
};

struct ResumeUnderThreeDelimiters : Rules {
  static State resume(Arena& arena, Context saved, Value value, Context context, Meta meta) {
    return meta.size() < 3 ? Rules::resume(arena, saved, value, context, meta)
                           : cont(append(arena, saved, context), value, meta);
  }
};

struct TailResumeIsAJump : Rules {
  static State resume(Arena& arena, Context saved, Value value, Context context, Meta meta) {
    return context.empty() ? cont(saved, value, meta) : Rules::resume(arena, saved, value, context, meta);
  }
};

template <class Faulty>
constexpr auto with = start_with<Transitions<Faulty>>;

constexpr Fault list[] = {
    {"env/closure-keeps-eight", "a closure keeps only the eight innermost variables",
     "(let ((a 0) (b 0) (c 0) (d 0) (e 0) (f 0) (g 0) (h 0) (i 0)) (lambda (j) a))", with<ClosureKeepsEight>},
    {"env/reset-forgets-environment", "reset starts its body in the empty environment", "(shift k (reset k))",
     with<ResetForgetsEnvironment>},
    {"env/empty-capture-looks-further", "a shift with nothing to capture takes the next context out",
     "(list (reset (shift k (k 0))))", with<EmptyCaptureKeepsOuterFrames>},
    {"env/capture-loses-operands", "a capture keeps only the first finished operand of a primitive",
     "(list 0 0 (shift k (k 0)))", with<CaptureLosesFinishedOperands>},
    {"env/resume-under-three-delimiters", "under three delimiters or more, a resume adds none",
     "(reset (reset (reset (shift k (k 0)))))", with<ResumeUnderThreeDelimiters>},
    {"env/tail-resume-is-a-jump", "a resume in tail position adds no delimiter, which no answer can show",
     "(shift k (k 0))", with<TailResumeIsAJump>},
};

}  // namespace

extern constinit const FaultList faults = list;

}  // namespace lockstep::env
