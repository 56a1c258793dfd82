#pragma once

#include "machines/dispatch.hpp"
#include "machines/shift/env.hpp"

namespace lockstep::env {

struct Rules {
  /// eval(c, ρ, C, M) → cont(C, c, M)
  static State constant(Value constant, Context context, Meta meta) { return cont(context, constant, meta); }

  /// eval(x, ρ, C, M) → cont(C, ρ(x), M)
  static State variable(Runtime& run, std::uint32_t index, Environment rho, Context context, Meta meta) {
    return cont(context, look_up(run, rho, index), meta);
  }

  /// eval(λx.t, ρ, C, M) → cont(C, (λx.t, ρ), M)
  static State close(Arena& arena, const Binder& lambda, Environment rho, Context context, Meta meta) {
    return cont(context, arena.make<Closure>(Node{Kind::closure}, &lambda, rho), meta);
  }

  /// eval(t0 t1, ρ, C, M) → eval(t0, ρ, (□ (t1,ρ))·C, M)
  static State enter_operator(Arena& arena, const Binary& call, Environment rho, Context context, Meta meta) {
    return eval(call.first, rho, push(arena, Frame{Hole::first, call.second, rho}, context), meta);
  }

  /// eval(shift k.t, ρ, C, M) → eval(t, ρ[k ↦ C], •, M)
  static State shift(Arena& arena, Term body, Environment rho, Context context, Meta meta) {
    return eval(body, push(arena, captured(arena, context), rho), {}, meta);
  }

  /// eval(⟨t⟩, ρ, C, M) → eval(t, ρ, •, C·M)
  static State reset(Arena& arena, Term body, Environment rho, Context context, Meta meta) {
    return eval(body, rho, {}, delimit(arena, context, meta));
  }

  /// cont((□ (t,ρ))·C, v, M) → eval(t, ρ, (v □)·C, M)
  static State enter_operand(Arena& arena, const Frame& frame, Value value, Context context, Meta meta) {
    return eval(frame.other, frame.environment, push(arena, Frame{Hole::second, value, {}}, context), meta);
  }

  /// cont(((λx.t, ρ) □)·C, v, M) → eval(t, ρ[x ↦ v], C, M)
  static State beta(Arena& arena, const Closure& closure, Value value, Context context, Meta meta) {
    return eval(closure.lambda->body, push(arena, value, closure.environment), context, meta);
  }

  /// cont((c □)·C, v, M) → cont(C, δ(c,v), M)
  static State delta(Runtime& run, Value constant, Value value, Context context, Meta meta) {
    return cont(context, lockstep::delta(run, constant, value), meta);
  }

  /// cont((C' □)·C, v, M) → cont(C', v, C·M)
  static State resume(Arena& arena, Context saved, Value value, Context context, Meta meta) {
    return cont(saved, value, delimit(arena, context, meta));
  }

  /// cont(•, v, M) → meta(M, v)
  static State leave(Value value, Meta meta) { return {Mode::meta, value, {}, {}, meta}; }

  /// meta(C·M, v) → cont(C, v, M)
  static State pop(Value value, Context context, Meta meta) { return cont(context, value, meta); }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = env::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return eval(core.term, {}, {}, {});
  }

  static State step(Runtime& run, const State& s) {
    if (s.mode == Mode::eval) return from_eval(run, s.focus, s.environment, s.context, s.meta);
    if (s.mode == Mode::cont) return from_cont(run, s.context, s.focus, s.meta);
    if (!s.meta.empty()) {
      run.fire(Rule::pop);
      return R::pop(s.focus, s.meta.top().context, s.meta.rest());
    }
    run.fire(Rule::stop);
    run.finish(s.focus);
    return s;
  }

  static State from_eval(Runtime& run, Term t, Environment rho, Context context, Meta meta) {
    Arena& arena = run.arena;
    switch (shift_term(t)) {
      case ShiftTerm::variable:
        run.fire(Rule::variable);
        return R::variable(run, as<Variable>(t).index(), rho, context, meta);
      case ShiftTerm::lambda:
        run.fire(Rule::close);
        return R::close(arena, as<Binder>(t), rho, context, meta);
      case ShiftTerm::apply:
        run.fire(Rule::enter_operator);
        return R::enter_operator(arena, as<Binary>(t), rho, context, meta);
      case ShiftTerm::shift:
        run.fire(Rule::shift, Event::capture);
        return R::shift(arena, as<Binder>(t).body, rho, context, meta);
      case ShiftTerm::reset:
        run.fire(Rule::reset, Event::reset);
        return R::reset(arena, as<Unary>(t).body, rho, context, meta);
      case ShiftTerm::constant: run.fire(Rule::constant); return R::constant(t, context, meta);
    }
    no_other_case();
  }

  static State from_cont(Runtime& run, Context context, Value v, Meta meta) {
    if (context.empty()) {
      run.fire(Rule::leave);
      return R::leave(v, meta);
    }
    const Frame& frame = context.top();
    const Context rest = context.rest();
    if (frame.hole == Hole::first) {
      run.fire(Rule::enter_operand);
      return R::enter_operand(run.arena, frame, v, rest, meta);
    }
    switch (callee_kind(frame.other)) {
      case Callee::closure:
        run.fire(Rule::beta, Event::call);
        return R::beta(run.arena, as<Closure>(frame.other), v, rest, meta);
      case Callee::continuation:
        run.fire(Rule::resume, Event::resume);
        return R::resume(run.arena, as<Captured>(frame.other).context, v, rest, meta);
      case Callee::lambda:
      case Callee::other: run.fire(Rule::delta); return R::delta(run, frame.other, v, rest, meta);
    }
    no_other_case();
  }
};

}  // namespace lockstep::env
