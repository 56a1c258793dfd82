#pragma once

#include "machines/dispatch.hpp"
#include "machines/levels/closures.hpp"

// Level 0 of the hierarchy: one context, and no control operator. It is Felleisen and Friedman's CEK machine.

namespace lockstep::levels::cek {

struct State {
  Mode mode;
  Term focus;
  Environment environment;
  EnvFrames context;
};

inline State eval(Term term, Environment rho, EnvFrames context) { return {Mode::eval, term, rho, context}; }
inline State cont(EnvFrames context, Value value) { return {Mode::cont, value, {}, context}; }

inline std::size_t depth_of(const State& state) { return state.context.size(); }
void draw_state(Picture& picture, const State& state);

enum class Rule : std::uint8_t {
  start,
  constant,
  variable,
  close,
  enter_operator,
  enter_operand,
  beta,
  delta,
  stop
};

struct Rules {
  /// eval(λx.t, ρ, C) → cont(C, (λx.t, ρ))
  static State close(Arena& arena, const Binder& lambda, Environment rho, EnvFrames context) {
    return cont(context, arena.make<EnvClosure>(Node{Kind::closure}, &lambda, rho));
  }

  /// eval(t0 t1, ρ, C) → eval(t0, ρ, (□ (t1,ρ))·C)
  static State enter_operator(Arena& arena, const Binary& call, Environment rho, EnvFrames context) {
    return eval(call.first, rho, push(arena, EnvFrame{Hole::first, call.second, rho}, context));
  }

  /// cont((□ (t,ρ))·C, v) → eval(t, ρ, (v □)·C)
  static State enter_operand(Arena& arena, const EnvFrame& frame, Value value, EnvFrames context) {
    return eval(frame.other, frame.environment, push(arena, EnvFrame{Hole::second, value, {}}, context));
  }

  /// cont(((λx.t, ρ) □)·C, v) → eval(t, ρ[x ↦ v], C)
  static State beta(Arena& arena, const EnvClosure& closure, Value value, EnvFrames context) {
    return eval(closure.lambda->body, push(arena, value, closure.environment), context);
  }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = cek::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return eval(core.term, {}, {});
  }

  static State step(Runtime& run, const State& state) {
    const auto& [mode, focus, rho, context] = state;
    if (mode == Mode::eval) return from_eval(run, focus, rho, context);
    if (!context.empty()) return from_cont(run, context.top(), context.rest(), focus);
    run.fire(Rule::stop);
    run.finish(focus);
    return state;
  }

  static State from_eval(Runtime& run, Term t, Environment rho, EnvFrames context) {
    switch (shift_term(t)) {
      case ShiftTerm::variable:
        run.fire(Rule::variable);
        return cont(context, look_up(run, rho, as<Variable>(t).index()));
      case ShiftTerm::lambda: run.fire(Rule::close); return R::close(run.arena, as<Binder>(t), rho, context);
      case ShiftTerm::apply:
        run.fire(Rule::enter_operator);
        return R::enter_operator(run.arena, as<Binary>(t), rho, context);
      case ShiftTerm::shift:
      case ShiftTerm::reset:
      case ShiftTerm::constant: run.fire(Rule::constant); return cont(context, t);
    }
    no_other_case();
  }

  static State from_cont(Runtime& run, const EnvFrame& frame, EnvFrames rest, Value v) {
    if (frame.hole == Hole::first) {
      run.fire(Rule::enter_operand);
      return R::enter_operand(run.arena, frame, v, rest);
    }
    if (frame.other->kind == Kind::closure) {
      run.fire(Rule::beta, Event::call);
      return R::beta(run.arena, as<EnvClosure>(frame.other), v, rest);
    }
    run.fire(Rule::delta);
    return cont(rest, delta(run, frame.other, v));
  }
};

extern const Machine machine;

}  // namespace lockstep::levels::cek
