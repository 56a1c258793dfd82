#include "machines/chain/stages.hpp"
#include "machines/faults/fault.hpp"

// Faults in eval8 to eval11: for each, one in the compiler and one or more in the machine.

namespace lockstep::chain {
namespace eval8 {
namespace {

struct EtaReducesAnyOperator : RulesOf<EtaReducesAnyOperator> {
  /// λx.t x, for a closed t.
  static bool is_eta_redex(Term t) {
    if (t->kind != Kind::lambda || as<Binder>(t).body->kind != Kind::apply) return false;
    const auto& call = as<Binary>(as<Binder>(t).body);
    return call.first->free == 0 && call.second->kind == Kind::variable && call.second->free == 1;
  }

  static Instruction compile(Runtime& run, Term t, Names xs) {
    return RulesOf::compile(run, is_eta_redex(t) ? as<Binary>(as<Binder>(t).body).first : t, xs);
  }
};

struct TailCallSavesNoAddress : RulesOf<TailCallSavesNoAddress> {
  static Call beta(Runtime& run, const Function& f, Value v, Slots s, Continuation c) {
    // A call with a return address on top of the stack is a tail call. A call on an empty
    // stack only looks like one.
    const bool is_last = s.empty() || s.top().holds == Holds::return_address;
    return is_last ? f.call(run, push(run.arena, v, s), c) : RulesOf::beta(run, f, v, s, c);
  }
};

}  // namespace
}  // namespace eval8

namespace eval9 {
namespace {

struct ShiftBindsNoName : RulesOf<ShiftBindsNoName> {
  static Instruction compile(Runtime& run, Term t, Names xs) {
    if (stack_is_low()) return on_fresh_stack([&] { return compile(run, t, xs); });
    if (t->kind != Kind::shift) return RulesOf::compile(run, t, xs);
    return shift(run.arena, compile(run, as<Binder>(t).body, xs));
  }
};

struct LastResumeSavesNothing : RulesOf<LastResumeSavesNothing> {
  static Call resume(Runtime& run, const Captured& k, Value v, Slots s, Continuation c, Dump d) {
    const bool is_last = !s.empty() && s.top().holds == Holds::return_address;
    return is_last ? cont(k.c, push(run.arena, v, k.s), d) : RulesOf::resume(run, k, v, s, c, d);
  }
};

}  // namespace
}  // namespace eval9

namespace eval10 {
namespace {

struct TwoResetsAreOne : CompilerRules<TwoResetsAreOne> {
  static Code compile(Runtime& run, Term t, Names xs) {
    while (t->kind == Kind::reset && as<Unary>(t).body->kind == Kind::reset) t = as<Unary>(t).body;
    return CompilerRules::compile(run, t, xs);
  }
};

struct DumpHoldsFourPairs : Rules {
  static State resume(Runtime& run, const Captured& k, Value v, Slots s, Continuation c, Dump d) {
    return Rules::resume(run, k, v, s, c, d.size() < 4 ? d : d.rest());
  }
};

}  // namespace
}  // namespace eval10

namespace eval11 {
namespace {

struct ShiftBodyRunsOn : CompilerRules<ShiftBodyRunsOn> {
  static Code compile(Runtime& run, Term t, Names xs, Code next) {
    if (stack_is_low()) return on_fresh_stack([&] { return compile(run, t, xs, next); });
    if (t->kind != Kind::shift) return CompilerRules::compile(run, t, xs, next);
    const Code body = compile(run, as<Binder>(t).body, push(run.arena, as<Binder>(t).name, xs), next);
    return push(run.arena, {.op = Op::shift, .code = body}, next);
  }
};

struct TailCallSharesAddress : Rules {
  static State beta(Runtime& run, const Function& f, Value v, Slots s, Continuation c, Dump d) {
    const bool is_last = !c.empty() && c.top().op == Op::ret;
    return is_last ? f.call(run, push(run.arena, v, s), {}, d) : Rules::beta(run, f, v, s, c, d);
  }
};

}  // namespace
}  // namespace eval11

namespace {

constexpr Fault faults_of_compilers[] = {
    {"eval8/eta-reduces-any-operator", "the compiler turns λx.t x into t, though t may be no function",
     "(lambda (x) (0 x))", start_on_host<eval8::Transitions<eval8::EtaReducesAnyOperator>>},
    {"eval8/last-call-saves-no-address",
     "a last call saves no return address, even where there is none to share", "0 0",
     start_on_host<eval8::Transitions<eval8::TailCallSavesNoAddress>>},
    {"eval9/shift-binds-no-name", "the compiler leaves the name of a shift's variable out of xs",
     "(shift k k)", start_with<eval9::Transitions<eval9::ShiftBindsNoName>>},
    {"eval9/last-resume-saves-nothing", "a resume that ends a function does not extend the dump",
     "(shift k (list (begin 0 (k 0))))", start_with<eval9::Transitions<eval9::LastResumeSavesNothing>>},
    {"eval10/two-resets-are-one",
     "the compiler merges a reset with one directly inside, which no answer can show", "(reset (reset 0))",
     start_with<eval10::Transitions<eval10::Rules, eval10::TwoResetsAreOne>>},
    {"eval10/dump-holds-four-pairs", "a resume on a dump of four pairs or more overwrites the last",
     "(reset (reset (reset (reset (shift k (k 0))))))",
     start_with<eval10::Transitions<eval10::DumpHoldsFourPairs>>},
    {"eval11/shift-body-runs-on", "the compiler appends the code after a shift to its body too",
     "(list (shift k 0))", start_with<eval11::Transitions<eval11::Rules, eval11::ShiftBodyRunsOn>>},
    {"eval11/tail-call-shares-address", "a tail call saves no return address, which no answer can show",
     "(letrec ((x 0)) 0)", start_with<eval11::Transitions<eval11::TailCallSharesAddress>>},
};

}  // namespace

extern constinit const FaultList compiler_faults = faults_of_compilers;

}  // namespace lockstep::chain
