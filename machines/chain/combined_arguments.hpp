#pragma once

#include "machines/chain/data_stack.hpp"
#include "machines/chain/host.hpp"
#include "machines/dispatch.hpp"

// eval7: with combined arguments. Changed from eval6: the environment goes to the evaluator, and a value to
// a continuation or a function, on top of the stack.

namespace lockstep::chain::eval7 {

struct Call;
using Rule = InterpreterRule;
using Host = HostOf<Call, Rule>;
using Slots = DataStack<>;

using Continuation = HostClosure<Call(Host&, Slots)>;

using Function = HostFunction<Call(Runtime&, Slots, Continuation)>;

/// VCont(c,s)
struct Captured : Node {
  Continuation c;
  Slots s;
};

struct Call {
  Mode mode;
  Term focus;
  Names xs;
  Slots s;
  Continuation c;
};

inline Call eval(Term t, Names xs, Slots s, Continuation c) { return {Mode::eval, t, xs, s, c}; }
inline Call cont(Continuation c, Slots s) { return {Mode::cont, nullptr, {}, s, c}; }
inline Call result(Value v) { return {Mode::result, v}; }

/// id = λ[v]. v
inline Continuation identity() {
  return Continuation::closed([](Host& host, Slots s) { return result(only_value(host.runtime(), s)); });
}

inline std::size_t depth_of(const Call& call) { return call.c.depth(); }
void draw_state(Picture& picture, const Nest<Call>& nest);

template <class R>
struct Transitions;

template <class R>
struct RulesOf {
  /// eval k xs (VEnv(vs)·s) c = c (k·s)
  static Call constant(Runtime& run, Value k, Slots s, Continuation c) {
    pop_environment(run, s);
    return cont(c, push(run.arena, k, s));
  }

  /// eval x xs (VEnv(vs)·s) c = c (vs[offset x xs]·s)
  static Call variable(Runtime& run, const Variable& x, Names xs, Slots s, Continuation c) {
    const Environment vs = pop_environment(run, s);
    return cont(c, push(run.arena, look_up(run, vs, offset(run, x, xs)), s));
  }

  /// eval (λx.t) xs (VEnv(vs)·s) c = c (VFun(λ(v·s') c'. eval t (x·xs) (VEnv(v·vs)·s') c')·s)
  static Call close(Runtime& run, const Binder* lambda, Names xs, Slots s, Continuation c) {
    const Environment vs = pop_environment(run, s);
    const auto function = [=](Runtime& r, Slots below, Continuation caller) {
      const Environment extended = push(r.arena, pop_value(r, below), vs);
      return eval(lambda->body, push(r.arena, lambda->name, xs), push(r.arena, extended, below), caller);
    };
    return cont(c, push(run.arena, host_function<Function>(run, Rule::close, function), s));
  }

  /// eval (t0 t1) xs (VEnv(vs)·s) c = eval t0 xs (VEnv(vs)·VEnv(vs)·s) (λ(v0·VEnv(vs)·s). …)
  static Call enter_operator(Runtime& run, Term t0, Term t1, Names xs, Slots s, Continuation c) {
    const Environment vs = top_environment(run, s);
    const auto with_operator = [=](Host& host, Slots later) {
      host.fire(Rule::enter_operand);
      return R::enter_operand(host.runtime(), t1, xs, later, c);
    };
    return eval(t0, xs, push(run.arena, vs, s), c.extended(run.arena, with_operator));
  }

  /// … eval t1 xs (VEnv(vs)·v0·s) (λ(v1·v0·s). apply v0 v1 s c)
  static Call enter_operand(Runtime& run, Term t1, Names xs, Slots s, Continuation c) {
    const Value v0 = pop_value(run, s);
    const Environment vs = pop_environment(run, s);
    const auto with_operand = [=](Host& host, Slots later) { return Transitions<R>::apply(host, later, c); };
    return eval(t1, xs, push(run.arena, vs, push(run.arena, v0, s)), c.extended(run.arena, with_operand));
  }

  /// eval (shift k.t) xs (VEnv(vs)·s) c = eval t (k·xs) [VEnv(VCont(c,s)·vs)] id
  static Call shift(Runtime& run, const Binder& shift, Names xs, Slots s, Continuation c) {
    const Environment vs = pop_environment(run, s);
    const Value k = run.arena.make<Captured>(Node{Kind::continuation}, c, s);
    return eval(shift.body, push(run.arena, shift.name, xs), push(run.arena, push(run.arena, k, vs), Slots{}),
                identity());
  }

  /// eval ⟨t⟩ xs (VEnv(vs)·s) c = c ((eval t xs [VEnv(vs)] id)·s)
  static Call reset(Host& host, Term t, Names xs, Slots s, Continuation c) {
    const Environment vs = pop_environment(host.runtime(), s);
    return cont(c, push(host.arena, host.nested(eval(t, xs, push(host.arena, vs, Slots{}), identity())), s));
  }

  /// apply VFun(f) v s c = f (v·s) c
  static Call beta(Runtime& run, const Function& f, Value v, Slots s, Continuation c) {
    return f.call(run, push(run.arena, v, s), c);
  }

  /// apply VCont(c',s') v s c = c ((c' (v·s'))·s)
  static Call resume(Host& host, const Captured& k, Value v, Slots s, Continuation c) {
    return cont(c, push(host.arena, host.nested(cont(k.c, push(host.arena, v, k.s))), s));
  }

  /// apply k v s c = c (δ(k,v)·s)
  static Call delta(Runtime& run, Value k, Value v, Slots s, Continuation c) {
    return cont(c, push(run.arena, lockstep::delta(run, k, v), s));
  }
};

struct Rules : RulesOf<Rules> {};

/// Chooses the rule.
template <class R>
struct Transitions {
  using Driver = Host;

  static Call start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return eval(core.term, {}, push(run.arena, Environment{}, Slots{}), identity());
  }

  static Call step(Host& host, const Call& call) {
    const auto [mode, t, xs, s, c] = call;
    if (mode == Mode::cont) return c(host, s);
    Runtime& run = host.runtime();
    switch (shift_term(t)) {
      case ShiftTerm::variable: host.fire(Rule::variable); return R::variable(run, as<Variable>(t), xs, s, c);
      case ShiftTerm::lambda: host.fire(Rule::close); return R::close(run, &as<Binder>(t), xs, s, c);
      case ShiftTerm::apply:
        host.fire(Rule::enter_operator);
        return R::enter_operator(run, as<Binary>(t).first, as<Binary>(t).second, xs, s, c);
      case ShiftTerm::shift:
        host.fire(Rule::shift, Event::capture);
        return R::shift(run, as<Binder>(t), xs, s, c);
      case ShiftTerm::reset:
        host.fire(Rule::reset, Event::reset);
        return R::reset(host, as<Unary>(t).body, xs, s, c);
      case ShiftTerm::constant: host.fire(Rule::constant); return R::constant(run, t, s, c);
    }
    no_other_case();
  }

  static Call apply(Host& host, Slots s, Continuation c) {
    const Value v1 = pop_value(host.runtime(), s);
    const Value v0 = pop_value(host.runtime(), s);
    switch (callee_kind(v0)) {
      case Callee::closure:
        host.fire(Rule::beta, Event::call);
        return R::beta(host.runtime(), as<Function>(v0), v1, s, c);
      case Callee::continuation:
        host.fire(Rule::resume, Event::resume);
        return R::resume(host, as<Captured>(v0), v1, s, c);
      case Callee::lambda:
      case Callee::other: host.fire(Rule::delta); return R::delta(host.runtime(), v0, v1, s, c);
    }
    no_other_case();
  }
};

extern const Machine machine;

}  // namespace lockstep::chain::eval7
