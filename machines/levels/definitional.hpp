#pragma once

#include "language/delta.hpp"
#include "machines/dispatch.hpp"
#include "machines/environment.hpp"
#include "machines/execution.hpp"
#include "machines/levels/layers.hpp"
#include "machines/levels/rule.hpp"
#include "support/host_closure.hpp"

// The definitional interpreter at level n, with continuations k1 … kn+1. They and all procedures are host
// closures. Every call is a tail call, and is handed to the trampoline as a State.

namespace lockstep::levels::definitional {

struct State;
struct Continuation;

/// ks: the continuations above some layer.
using Outer = Layers<Continuation>;

/// kj takes a value and kj+1 … kn+1.
struct Continuation {
  HostClosure<State(Runtime&, Value, Outer)> call;
};

inline std::size_t depth_of(const Continuation& k) { return k.call.depth(); }

/// A function or a captured continuation. It takes a value and k1 … kn+1.
struct Procedure : Node {
  HostClosure<State(Runtime&, Value, Continuation, Outer)> call;
};

/// The call that is to be made next: eval t ρ k ks, or k v ks.
struct State {
  bool evaluates;
  Term focus;
  Environment environment;
  Continuation k;
  Outer ks;
};

inline State eval(Term t, Environment rho, Continuation k, Outer ks) { return {true, t, rho, k, ks}; }
inline State give(Continuation k, Value v, Outer ks) { return {false, v, {}, k, ks}; }

inline std::size_t depth_of(const State& state) { return depth_of(state.k) + depth_of(state.ks); }
void draw_state(Picture& picture, const State& state);

/// θ1 = λv.λk2.λks. k2 v ks
Continuation first_theta();
/// θj, the same for j > 1. The last, having no continuation to pass the value to, gives the answer.
Continuation upper_theta();

/// k′i+1 ki+2 … kn+1, where k′i+1 = λv.λks′. k1 v k2 … ki+1 ks′
Outer suspend(Arena& arena, unsigned i, Continuation k1, Outer ks);

/// λv.λk1.λks. eval t ρ[x ↦ v] k1 ks
Value function(Arena& arena, Term body, Environment rho);

/// λf.λks. eval t1 ρ (λv.λks. f v k1 ks) ks
Continuation then_operand(Arena& arena, Term t1, Environment rho, Continuation k1);

template <class Self>
struct RulesOf {
  /// eval ⟨t⟩i ρ k1 … kn+1 = eval t ρ θ1 … θi k′i+1 ki+2 … kn+1
  static State reset(Arena& arena, unsigned i, Term t, Environment rho, Continuation k1, Outer ks) {
    return eval(t, rho, first_theta(), repeat(arena, upper_theta(), i - 1, suspend(arena, i, k1, ks)));
  }

  /// eval (shift at i k.t) ρ k1 … kn+1 = eval t ρ[k ↦ c] θ1 … θi ki+1 … kn+1
  static State shift(Arena& arena, unsigned i, Term t, Environment rho, Continuation k1, Outer ks) {
    const auto c = [i, k1, ks](Runtime& run, Value v, Continuation caller, Outer caller_ks) {
      run.fire(Rule::resume, Event::resume);
      return give(k1, v, Self::resumed(run.arena, i, ks, caller, caller_ks));
    };
    const Value k = arena.make<Procedure>(Node{Kind::continuation}, decltype(Procedure::call)(arena, c));
    return eval(t, push(arena, k, rho), first_theta(), Self::cleared(arena, i, ks));
  }

  /// θ2 … θi ki+1 … kn+1
  static Outer cleared(Arena& arena, unsigned i, Outer ks) {
    return repeat(arena, upper_theta(), i - 1, ks.drop(i - 1));
  }

  /// The captured k2 … ki, and above them what a reset at i would make of the caller's.
  static Outer resumed(Arena& arena, unsigned i, Outer captured, Continuation caller, Outer caller_ks) {
    return join(arena, captured, i - 1, suspend(arena, i, caller, caller_ks));
  }
};

struct Rules : RulesOf<Rules> {};

/// The trampoline.
template <class R>
struct Transitions {
  using State = definitional::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    Arena& arena = run.arena;
    return eval(core.term, {}, first_theta(), repeat(arena, upper_theta(), level_of(core), {}));
  }

  static State step(Runtime& run, const State& state) {
    const auto& [evaluates, t, rho, k, ks] = state;
    if (!evaluates) return k.call(run, t, ks);
    Arena& arena = run.arena;
    switch (shift_term(t)) {
      case ShiftTerm::variable:
        run.fire(Rule::variable);
        return give(k, look_up(run, rho, as<Variable>(t).index()), ks);
      case ShiftTerm::lambda:
        run.fire(Rule::close);
        return give(k, function(arena, as<Binder>(t).body, rho), ks);
      case ShiftTerm::apply:
        run.fire(Rule::enter_operator);
        return eval(as<Binary>(t).first, rho, then_operand(arena, as<Binary>(t).second, rho, k), ks);
      case ShiftTerm::shift:
        run.fire(Rule::shift, Event::capture);
        return R::shift(arena, t->label, as<Binder>(t).body, rho, k, ks);
      case ShiftTerm::reset:
        run.fire(Rule::reset, Event::reset);
        return R::reset(arena, t->label, as<Unary>(t).body, rho, k, ks);
      case ShiftTerm::constant: run.fire(Rule::constant); return give(k, t, ks);
    }
    no_other_case();
  }
};

extern const Machine machine;

}  // namespace lockstep::levels::definitional
