#pragma once

#include "machines/dispatch.hpp"
#include "machines/levels/closures.hpp"
#include "machines/levels/rule.hpp"
#include "machines/levels/tuple.hpp"

// The environment machine at level n. `cs` is all its contexts, C1 … Cn+1.

namespace lockstep::levels::env {

using Contexts = Tuple<EnvFrames>;

struct State {
  Mode mode;
  /// The j of the context Cj that is in use.
  unsigned layer;
  Term focus;
  Environment environment;
  Contexts contexts;
};

inline State eval(Term term, Environment rho, Contexts cs) { return {Mode::eval, 1, term, rho, cs}; }
inline State cont(Contexts cs, Value value) { return {Mode::cont, 1, value, {}, cs}; }

inline const Contexts& contexts_in(Value continuation) {
  return as<CapturedTuple<EnvFrames>>(continuation).tuple;
}

inline std::size_t depth_of(const State& state) { return state.contexts.size(); }
void draw_state(Picture& picture, const State& state);

struct Rules {
  /// eval(λx.t, ρ, C1 …) → cont(C1 …, (λx.t, ρ))
  static State close(Arena& arena, const Binder& lambda, Environment rho, Contexts cs) {
    return cont(cs, arena.make<EnvClosure>(Node{Kind::closure}, &lambda, rho));
  }

  /// eval(t0 t1, ρ, C1 …) → eval(t0, ρ, (□ (t1,ρ))·C1 …)
  static State enter_operator(Arena& arena, const Binary& call, Environment rho, Contexts cs) {
    return eval(call.first, rho, cs.with(push(arena, EnvFrame{Hole::first, call.second, rho}, cs.frames)));
  }

  /// shift at i: bind k to (C1 … Ci), and empty them
  static State shift(Arena& arena, unsigned i, Term body, Environment rho, Contexts cs) {
    return eval(body, push(arena, captured(arena, cs.lowest(arena, i)), rho), cs.emptied(arena, i));
  }

  /// reset at i: push (C1 … Ci) on Ci+1, and empty them
  static State reset(Arena& arena, unsigned i, Term body, Environment rho, Contexts cs) {
    return eval(body, rho, cs.pushed(arena, i));
  }

  /// cont((□ (t,ρ))·C1 …, v) → eval(t, ρ, (v □)·C1 …)
  static State enter_operand(Arena& arena, const EnvFrame& frame, Value value, Contexts cs) {
    return eval(frame.other, frame.environment,
                cs.with(push(arena, EnvFrame{Hole::second, value, {}}, cs.frames)));
  }

  /// cont(((λx.t, ρ) □)·C1 …, v) → eval(t, ρ[x ↦ v], C1 …)
  static State beta(Arena& arena, const EnvClosure& closure, Value value, Contexts cs) {
    return eval(closure.lambda->body, push(arena, value, closure.environment), cs);
  }

  /// resume a tuple of length i: push (C1 … Ci) on Ci+1, install the tuple, return the value to C1
  static State resume(Arena& arena, const Contexts& saved, Value value, Contexts cs) {
    return cont(cs.pushed(arena, saved.length()).installed(arena, saved), value);
  }

  /// return to an empty Cj: return to Cj+1
  static State pass_on(unsigned j, Value value, Contexts cs) { return {Mode::meta, j + 1, value, {}, cs}; }

  /// return to Cj, j > 1: pop a tuple, install it, return the value to C1
  static State pop(Arena& arena, unsigned j, Value value, Contexts cs) {
    return cont(cs.popped(arena, j), value);
  }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = env::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return eval(core.term, {}, Contexts::empty(run.arena, level_of(core) + 1));
  }

  static State step(Runtime& run, const State& state) {
    const auto& [mode, j, focus, rho, cs] = state;
    if (mode == Mode::eval) return from_eval(run, focus, rho, cs);
    if (mode == Mode::cont) return from_cont(run, cs, focus);
    if (!cs.at(j).empty()) {
      run.fire(Rule::pop);
      return R::pop(run.arena, j, focus, cs);
    }
    if (j < cs.length()) {
      run.fire(Rule::climb);
      return R::pass_on(j, focus, cs);
    }
    run.fire(Rule::stop);
    run.finish(focus);
    return state;
  }

  static State from_eval(Runtime& run, Term t, Environment rho, Contexts cs) {
    Arena& arena = run.arena;
    switch (shift_term(t)) {
      case ShiftTerm::variable:
        run.fire(Rule::variable);
        return cont(cs, look_up(run, rho, as<Variable>(t).index()));
      case ShiftTerm::lambda: run.fire(Rule::close); return R::close(arena, as<Binder>(t), rho, cs);
      case ShiftTerm::apply:
        run.fire(Rule::enter_operator);
        return R::enter_operator(arena, as<Binary>(t), rho, cs);
      case ShiftTerm::shift:
        run.fire(Rule::shift, Event::capture);
        return R::shift(arena, t->label, as<Binder>(t).body, rho, cs);
      case ShiftTerm::reset:
        run.fire(Rule::reset, Event::reset);
        return R::reset(arena, t->label, as<Unary>(t).body, rho, cs);
      case ShiftTerm::constant: run.fire(Rule::constant); return cont(cs, t);
    }
    no_other_case();
  }

  static State from_cont(Runtime& run, Contexts cs, Value v) {
    if (cs.frames.empty()) {
      run.fire(Rule::leave);
      return R::pass_on(1, v, cs);
    }
    const EnvFrame& frame = cs.frames.top();
    const Contexts rest = cs.with(cs.frames.rest());
    if (frame.hole == Hole::first) {
      run.fire(Rule::enter_operand);
      return R::enter_operand(run.arena, frame, v, rest);
    }
    switch (callee_kind(frame.other)) {
      case Callee::closure:
        run.fire(Rule::beta, Event::call);
        return R::beta(run.arena, as<EnvClosure>(frame.other), v, rest);
      case Callee::continuation:
        run.fire(Rule::resume, Event::resume);
        return R::resume(run.arena, contexts_in(frame.other), v, rest);
      case Callee::lambda:
      case Callee::other: run.fire(Rule::delta); return cont(rest, delta(run, frame.other, v));
    }
    no_other_case();
  }
};

extern const Machine machine;

}  // namespace lockstep::levels::env
