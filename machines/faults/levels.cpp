#include "machines/faults/fault.hpp"
#include "machines/levels/cek.hpp"
#include "machines/levels/definitional.hpp"
#include "machines/levels/env.hpp"
#include "machines/levels/reduction.hpp"
#include "machines/levels/subst.hpp"

namespace lockstep::levels {

namespace reduction {
namespace {

struct RightToLeft : RulesOf<RightToLeft> {
  static Hole next_hole(const Binary& call) { return is_value(call.second) ? Hole::first : Hole::second; }
};

struct PlugForgetsLevel : RulesOf<PlugForgetsLevel> {
  static Term delimited(Arena& arena, unsigned /*i*/, Term term) {
    return RulesOf::delimited(arena, 1, term);
  }
};

struct ResumeWithoutReset : RulesOf<ResumeWithoutReset> {
  static Term resume(Arena& arena, const Contexts& saved, Value value) { return plug(arena, {saved, value}); }
};

struct ResumeAtLevelOne : RulesOf<ResumeAtLevelOne> {
  static Term resume(Arena& arena, const Contexts& saved, Value value) {
    return delimited(arena, 1, plug(arena, {saved, value}));
  }
};

}  // namespace
}  // namespace reduction

namespace subst {
namespace {

struct ShiftTakesEveryLevel : Rules {
  static State shift(Arena& arena, unsigned /*i*/, Term body, Contexts cs) {
    return Rules::shift(arena, cs.length() - 1, body, cs);
  }
};

struct ShiftKeepsFrames : Rules {
  static State shift(Arena& arena, unsigned i, Term body, Contexts cs) {
    const State next = Rules::shift(arena, i, body, cs);
    return eval(next.focus, next.contexts.with(cs.frames));
  }
};

struct LevelHasThreeBits : Rules {
  static State reset(Arena& arena, unsigned i, Term body, Contexts cs) {
    return Rules::reset(arena, (i - 1) % 8 + 1, body, cs);
  }
};

}  // namespace
}  // namespace subst

namespace env {
namespace {

struct ResetEmptiesOnlyFrames : Rules {
  static State reset(Arena& arena, unsigned i, Term body, Environment rho, Contexts cs) {
    return eval(body, rho, cs.pushed(arena, i).installed(arena, cs.with({}).lowest(arena, i)));
  }
};

struct ResumeInstallsOnlyFrames : Rules {
  static State resume(Arena& arena, const Contexts& saved, Value value, Contexts cs) {
    return cont(cs.pushed(arena, saved.length()).with(saved.frames), value);
  }
};

}  // namespace
}  // namespace env

namespace definitional {
namespace {

struct ShiftKeepsLayers : RulesOf<ShiftKeepsLayers> {
  static Outer cleared(Arena& /*arena*/, unsigned /*i*/, Outer ks) { return ks; }
};

struct ResumeForgetsCaller : RulesOf<ResumeForgetsCaller> {
  static Outer resumed(Arena& arena, unsigned i, Outer captured, Continuation /*caller*/, Outer caller_ks) {
    return join(arena, captured, i - 1, caller_ks.drop(i - 1));
  }
};

}  // namespace
}  // namespace definitional

namespace cek {
namespace {

struct ArgumentBoundLast : Rules {
  static State beta(Arena& arena, const EnvClosure& closure, Value value, EnvFrames context) {
    return eval(closure.lambda->body, append(arena, closure.environment, push(arena, value, Environment{})),
                context);
  }
};

struct ClosureKeepsFourBindings : Rules {
  static State close(Arena& arena, const Binder& lambda, Environment rho, EnvFrames context) {
    return Rules::close(arena, lambda, take(arena, rho, std::min<std::size_t>(rho.size(), 4)), context);
  }
};

}  // namespace
}  // namespace cek

namespace {

constexpr Fault list[] = {
    {"levels-reduction/right-to-left", "a call evaluates its operand before its operator", "((void) (void))",
     start_with<reduction::Transitions<reduction::RightToLeft>>},
    {"levels-reduction/plug-forgets-level", "plugging writes every reset at level 1",
     "(reset-level 2 (void))", start_with<reduction::Transitions<reduction::PlugForgetsLevel>>},
    {"levels-reduction/resume-without-reset", "a resumed tuple gets no delimiter", "(shift k (k 0))",
     start_with<reduction::Transitions<reduction::ResumeWithoutReset>>},
    {"levels-reduction/resume-at-level-one",
     "a resumed tuple gets a delimiter of level 1, whatever its length", "(shift-level 2 k (k 0))",
     start_with<reduction::Transitions<reduction::ResumeAtLevelOne>>},
    {"levels-subst/shift-takes-every-level", "every shift acts at the machine's highest level", "(shift k k)",
     start_with<subst::Transitions<subst::ShiftTakesEveryLevel>>},
    {"levels-subst/shift-keeps-frames", "shift does not empty C1", "(list (shift k 0))",
     start_with<subst::Transitions<subst::ShiftKeepsFrames>>},
    {"levels-subst/level-has-three-bits", "a reset above level 8 acts eight levels lower",
     "(reset-level 9 0)", start_with<subst::Transitions<subst::LevelHasThreeBits>>},
    {"levels-env/reset-empties-only-frames", "a reset at i saves C1 to Ci, but empties only C1",
     "(reset (reset-level 2 0))", start_with<env::Transitions<env::ResetEmptiesOnlyFrames>>},
    {"levels-env/resume-installs-only-frames", "a resume loses the resets of lower levels that were captured",
     "(reset (shift-level 2 k (k 0)))", start_with<env::Transitions<env::ResumeInstallsOnlyFrames>>},
    {"levels-definitional/shift-keeps-layers", "the body of a shift at i keeps k2 to ki",
     "(reset (shift-level 2 k 0))", start_with<definitional::Transitions<definitional::ShiftKeepsLayers>>},
    {"levels-definitional/resume-forgets-caller", "a captured continuation never returns to its caller",
     "(shift k (k 0))", start_with<definitional::Transitions<definitional::ResumeForgetsCaller>>},
    {"cek/argument-bound-last", "a call puts its argument at the far end of the environment", "(reverse '())",
     start_with<cek::Transitions<cek::ArgumentBoundLast>>},
    {"cek/closure-keeps-four-bindings", "a closure has room for four bindings", "(reverse '())",
     start_with<cek::Transitions<cek::ClosureKeepsFourBindings>>},
};

}  // namespace

extern constinit const FaultList faults = list;

}  // namespace lockstep::levels
