#include "machines/chain/stages.hpp"
#include "machines/faults/fault.hpp"

// Faults in `definitional`, and in eval1 to eval7.

namespace lockstep::chain {
namespace definitional {
namespace {

struct ResumeDropsK1 : RulesOf<ResumeDropsK1> {
  static Call resume(Runtime& /*run*/, K1 saved, Value v, K1 /*k1*/, K2 k2) { return cont(saved, v, k2); }
};

struct CaptureTakesK2 : RulesOf<CaptureTakesK2> {
  static Call shift(Runtime& run, Term t, Environment rho, K1 k1, K2 k2) {
    const auto k = [=](Runtime& r, Value v, K1 caller1, K2 /*caller2*/) {
      return resume(r, k1, v, caller1, k2);
    };
    return eval(t, push(run.arena, captured(run.arena, k), rho), theta(), k2);
  }
};

}  // namespace
}  // namespace definitional

namespace eval1 {
namespace {

struct ResetIsATailCall : RulesOf<ResetIsATailCall> {
  static Call reset(Host& /*host*/, Term t, Names xs, Environment vs, Continuation c) {
    return eval(t, xs, vs, c);
  }
};

struct OffsetFindsOutermost : RulesOf<OffsetFindsOutermost> {
  static Call variable(Runtime& run, const Variable& x, Names xs, Environment vs, Continuation c) {
    std::uint32_t found = x.index();
    for (std::uint32_t n = 0; !xs.empty(); ++n, xs = xs.rest()) {
      if (*xs.top() == *x.name) found = n;
    }
    return cont(c, look_up(run, vs, found));
  }
};

}  // namespace
}  // namespace eval1

namespace eval2 {
namespace {

struct ShiftKeepsContinuation : Rules {
  static Call shift(Arena& arena, const Binder& shift, Names xs, Environment vs, Continuation c) {
    Call body = Rules::shift(arena, shift, xs, vs, c);
    body.c = c;
    return body;
  }
};

struct TailResumeIsNotNested : Rules {
  static Call resume(Host& host, const Captured& k, Value v, Continuation c) {
    return c == &c0 ? cont(k.c, v) : Rules::resume(host, k, v, c);
  }
};

}  // namespace
}  // namespace eval2

namespace eval3 {
namespace {

struct CaptureReversesFrames : Rules {
  static Call shift(Arena& arena, const Binder& shift, Names xs, Environment vs, Continuation c) {
    return Rules::shift(arena, shift, xs, vs, reverse(arena, c));
  }
};

struct ResumeAppendsFrames : Rules {
  static Call resume(Host& host, const Captured& k, Value v, Continuation c) {
    return cont(append(host.arena, k.c, c), v);
  }
};

}  // namespace
}  // namespace eval3

namespace eval4 {
namespace {

struct ShiftKeepsStack : Rules {
  static Call shift(Arena& arena, const Binder& shift, Names xs, Environment vs, Slots s, Continuation c) {
    Call body = Rules::shift(arena, shift, xs, vs, s, c);
    body.s = s;
    return body;
  }
};

struct CaptureEightSlots : Rules {
  static Call shift(Arena& arena, const Binder& shift, Names xs, Environment vs, Slots s, Continuation c) {
    return Rules::shift(arena, shift, xs, vs, s.size() > 8 ? take(arena, s, 8) : s, c);
  }
};

}  // namespace
}  // namespace eval4

namespace eval5 {
namespace {

struct ResumeKeepsSavedStack : Rules {
  static Call resume(Host& host, const Captured& k, Value v, Slots /*s*/, Continuation c) {
    return Rules::resume(host, k, v, k.s, c);
  }
};

struct ResetUnderOperatorIsSkipped : Rules {
  static Call reset(Host& host, Term t, Names xs, Environment vs, Slots s, Continuation c) {
    return c->tag == Tag::app0 ? eval(t, xs, vs, s, c) : Rules::reset(host, t, xs, vs, s, c);
  }
};

}  // namespace
}  // namespace eval5

namespace eval6 {
namespace {

struct CaptureForgetsStack : RulesOf<CaptureForgetsStack> {
  static Call shift(Arena& arena, const Binder& shift, Names xs, Environment vs, Slots /*s*/,
                    Continuation c) {
    return RulesOf::shift(arena, shift, xs, vs, {}, c);
  }
};

struct EquallyLongStackIsReused : RulesOf<EquallyLongStackIsReused> {
  static Call resume(Host& host, const Captured& k, Value v, Slots s, Continuation c) {
    return cont(c, host.nested(cont(k.c, v, s.size() == k.s.size() ? s : k.s)), s);
  }
};

}  // namespace
}  // namespace eval6

namespace eval7 {
namespace {

struct ResetLeavesEnvironment : RulesOf<ResetLeavesEnvironment> {
  static Call reset(Host& host, Term t, Names xs, Slots s, Continuation c) {
    // The outermost reset has nothing under it to disturb.
    return RulesOf::reset(host, t, xs, s.size() > 1 ? push(host.arena, s.top(), s) : s, c);
  }
};

struct ResetOfPlainCallIsSkipped : RulesOf<ResetOfPlainCallIsSkipped> {
  static Call reset(Host& host, Term t, Names xs, Slots s, Continuation c) {
    const bool is_plain_call = t->kind == Kind::apply && as<Binary>(t).first->kind == Kind::variable;
    return is_plain_call ? eval(t, xs, s, c) : RulesOf::reset(host, t, xs, s, c);
  }
};

}  // namespace
}  // namespace eval7

namespace {

constexpr Fault faults_of_interpreters[] = {
    {"definitional/resume-drops-k1", "a resume does not come back to its caller", "(shift k (list (k 0)))",
     start_with<definitional::Transitions<definitional::ResumeDropsK1>>},
    {"definitional/capture-takes-k2", "a resume goes on with the k2 of the capture, not the caller's",
     "((reset (shift k k)) 0)", start_with<definitional::Transitions<definitional::CaptureTakesK2>>},
    {"eval1/reset-is-a-tail-call", "reset passes on its own continuation", "(list (reset (shift k 0)))",
     start_on_host<eval1::Transitions<eval1::ResetIsATailCall>>},
    {"eval1/offset-finds-outermost", "of two bindings of one name, the outer is found", "(map add1 '(0))",
     start_on_host<eval1::Transitions<eval1::OffsetFindsOutermost>>},
    {"eval2/shift-keeps-continuation", "the body of a shift returns into what was captured",
     "(list (shift k 0))", start_on_host<eval2::Transitions<eval2::ShiftKeepsContinuation>>},
    {"eval2/tail-resume-is-not-nested", "a resume under C0 is a tail call, which no answer can show",
     "(shift k (k 0))", start_on_host<eval2::Transitions<eval2::TailResumeIsNotNested>>},
    {"eval3/capture-reverses-frames", "a capture copies the frames in the wrong order",
     "(list (shift k k) 0)", start_on_host<eval3::Transitions<eval3::CaptureReversesFrames>>},
    {"eval3/resume-appends-frames", "a resume appends the two lists, which turns shift into control",
     "(shift k (k 0))", start_on_host<eval3::Transitions<eval3::ResumeAppendsFrames>>},
    {"eval4/shift-keeps-stack", "shift empties the continuation but not the stack", "(list (shift k 0))",
     start_on_host<eval4::Transitions<eval4::ShiftKeepsStack>>},
    {"eval4/capture-eight-slots", "a capture copies at most eight slots", "(list (if (if (shift k 0) 0) 0))",
     start_on_host<eval4::Transitions<eval4::CaptureEightSlots>>},
    {"eval5/resume-keeps-saved-stack", "after a resume, the caller goes on with the saved stack",
     "(list (shift k (k 0)))", start_on_host<eval5::Transitions<eval5::ResumeKeepsSavedStack>>},
    {"eval5/reset-as-operator-skipped", "a reset in operator position delimits nothing", "((reset 0) 0)",
     start_on_host<eval5::Transitions<eval5::ResetUnderOperatorIsSkipped>>},
    {"eval6/capture-forgets-stack", "a capture takes the continuation without its stack",
     "(list (shift k (k 0)))", start_on_host<eval6::Transitions<eval6::CaptureForgetsStack>>},
    {"eval6/equally-long-stack-reused",
     "a resume takes the caller's stack for the saved one if it is as long", "(add1 (shift k (list (k 0))))",
     start_on_host<eval6::Transitions<eval6::EquallyLongStackIsReused>>},
    {"eval7/reset-leaves-environment", "a reset under a frame leaves VEnv beneath its result",
     "(list (reset 0))", start_on_host<eval7::Transitions<eval7::ResetLeavesEnvironment>>},
    {"eval7/reset-of-plain-call-skipped", "a reset around a call of a variable delimits nothing",
     "(shift k (add1 (reset (k (shift j 0)))))",
     start_on_host<eval7::Transitions<eval7::ResetOfPlainCallIsSkipped>>},
};

}  // namespace

extern constinit const FaultList interpreter_faults = faults_of_interpreters;

}  // namespace lockstep::chain
