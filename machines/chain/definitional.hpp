#pragma once

#include "machines/chain/parts.hpp"
#include "machines/dispatch.hpp"

// definitional: the interpreter with two continuations, of Biernacka, Biernacki and Danvy, "An Operational
// Foundation for Delimited Continuations". Functions, captured continuations, k1 and k2 are all host
// closures, and every call is a tail call.

namespace lockstep::chain::definitional {

struct Call;
using Rule = InterpreterRule;

using K2 = HostClosure<Call(Runtime&, Value)>;
using K1 = HostClosure<Call(Runtime&, Value, K2)>;
using Function = HostFunction<Call(Runtime&, Value, K1, K2)>;

struct Call {
  Mode mode;
  Term focus;
  Environment rho;
  K1 k1;
  K2 k2;
};

inline Call eval(Term t, Environment rho, K1 k1, K2 k2) { return {Mode::eval, t, rho, k1, k2}; }
inline Call cont(K1 k1, Value v, K2 k2) { return {Mode::cont, v, {}, k1, k2}; }

/// θ = λv k2. k2 v
inline K1 theta() {
  return K1::closed([](Runtime& run, Value v, K2 k2) { return k2(run, v); });
}

/// λv. k1 v k2
inline K2 going_on_with(Arena& arena, K1 k1, K2 k2) {
  const auto restore = [=](Runtime& run, Value v) {
    run.fire(Rule::restore);
    return cont(k1, v, k2);
  };
  return {arena, restore, k1.depth() + 1 + k2.depth()};
}

/// A captured continuation. It is an ordinary function, except that calling it counts as a resume event.
template <class Lambda>
Value captured(Arena& arena, Lambda lambda) {
  return arena.make<Function>(Numbered{Node{Kind::continuation}, 0}, decltype(Function::call)(arena, lambda));
}

inline std::size_t depth_of(const Call& call) { return call.k1.depth() + call.k2.depth(); }
void draw_state(Picture& picture, const Call& call);

template <class R>
struct Transitions;

template <class R>
struct RulesOf {
  /// eval k ρ k1 k2 = k1 k k2
  static Call constant(Value k, K1 k1, K2 k2) { return cont(k1, k, k2); }

  /// eval x ρ k1 k2 = k1 ρ(x) k2
  static Call variable(Runtime& run, const Variable& x, Environment rho, K1 k1, K2 k2) {
    return cont(k1, look_up(run, rho, x.index()), k2);
  }

  /// eval (λx.t) ρ k1 k2 = k1 (λv k1' k2'. eval t ρ[x ↦ v] k1' k2') k2
  static Call close(Runtime& run, Term t, Environment rho, K1 k1, K2 k2) {
    const auto function = [=](Runtime& r, Value v, K1 caller1, K2 caller2) {
      return eval(t, push(r.arena, v, rho), caller1, caller2);
    };
    return cont(k1, host_function<Function>(run, Rule::close, function), k2);
  }

  /// eval (t0 t1) ρ k1 k2 = eval t0 ρ (λv0 k2. …) k2
  static Call enter_operator(Runtime& run, Term t0, Term t1, Environment rho, K1 k1, K2 k2) {
    const auto with_operator = [=](Runtime& r, Value v0, K2 later) {
      r.fire(Rule::enter_operand);
      return R::enter_operand(r, v0, t1, rho, k1, later);
    };
    return eval(t0, rho, k1.extended(run.arena, with_operator), k2);
  }

  /// … eval t1 ρ (λv1 k2. v0 v1 k1 k2) k2
  static Call enter_operand(Runtime& run, Value v0, Term t1, Environment rho, K1 k1, K2 k2) {
    const auto with_operand = [=](Runtime& r, Value v1, K2 later) {
      return Transitions<R>::apply(r, v0, v1, k1, later);
    };
    return eval(t1, rho, k1.extended(run.arena, with_operand), k2);
  }

  /// eval (shift k.t) ρ k1 k2 = eval t ρ[k ↦ λv k1' k2'. …] θ k2
  static Call shift(Runtime& run, Term t, Environment rho, K1 k1, K2 k2) {
    const auto k = [=](Runtime& r, Value v, K1 caller1, K2 caller2) {
      return R::resume(r, k1, v, caller1, caller2);
    };
    return eval(t, push(run.arena, captured(run.arena, k), rho), theta(), k2);
  }

  /// … k1 v (λv. k1' v k2')
  static Call resume(Runtime& run, K1 saved, Value v, K1 k1, K2 k2) {
    return cont(saved, v, going_on_with(run.arena, k1, k2));
  }

  /// eval ⟨t⟩ ρ k1 k2 = eval t ρ θ (λv. k1 v k2)
  static Call reset(Runtime& run, Term t, Environment rho, K1 k1, K2 k2) {
    return eval(t, rho, theta(), going_on_with(run.arena, k1, k2));
  }

  /// k v k1 k2 = k1 δ(k,v) k2
  static Call delta(Runtime& run, Value k, Value v, K1 k1, K2 k2) {
    return cont(k1, lockstep::delta(run, k, v), k2);
  }
};

struct Rules : RulesOf<Rules> {};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = Call;

  static Call start(Runtime& run, const Core& core) {
    const K2 stop = K2::closed([](Runtime& r, Value v) {
      r.fire(Rule::stop);
      r.finish(v);
      return Call{};
    });
    run.fire(Rule::start);
    return eval(core.term, {}, theta(), stop);
  }

  static Call step(Runtime& run, const Call& call) {
    const auto [mode, t, rho, k1, k2] = call;
    if (mode == Mode::cont) return k1(run, t, k2);
    switch (shift_term(t)) {
      case ShiftTerm::variable:
        run.fire(Rule::variable);
        return R::variable(run, as<Variable>(t), rho, k1, k2);
      case ShiftTerm::lambda: run.fire(Rule::close); return R::close(run, as<Binder>(t).body, rho, k1, k2);
      case ShiftTerm::apply:
        run.fire(Rule::enter_operator);
        return R::enter_operator(run, as<Binary>(t).first, as<Binary>(t).second, rho, k1, k2);
      case ShiftTerm::shift:
        run.fire(Rule::shift, Event::capture);
        return R::shift(run, as<Binder>(t).body, rho, k1, k2);
      case ShiftTerm::reset:
        run.fire(Rule::reset, Event::reset);
        return R::reset(run, as<Unary>(t).body, rho, k1, k2);
      case ShiftTerm::constant: run.fire(Rule::constant); return R::constant(t, k1, k2);
    }
    no_other_case();
  }

  static Call apply(Runtime& run, Value v0, Value v1, K1 k1, K2 k2) {
    switch (callee_kind(v0)) {
      case Callee::closure: run.fire(Rule::beta, Event::call); return as<Function>(v0).call(run, v1, k1, k2);
      case Callee::continuation:
        run.fire(Rule::resume, Event::resume);
        return as<Function>(v0).call(run, v1, k1, k2);
      case Callee::lambda:
      case Callee::other: run.fire(Rule::delta); return R::delta(run, v0, v1, k1, k2);
    }
    no_other_case();
  }
};

extern const Machine machine;

}  // namespace lockstep::chain::definitional
