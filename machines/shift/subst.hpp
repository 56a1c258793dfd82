#pragma once

#include "language/delta.hpp"
#include "machines/dispatch.hpp"
#include "machines/execution.hpp"
#include "machines/shift/captured.hpp"
#include "machines/shift/meta.hpp"

// The substitution machine of Biernacka, Biernacki and Danvy, "An Operational Foundation for Delimited
// Continuations".

namespace lockstep::subst {

using Context = Frames;
using Meta = MetaContext<Context>;

struct State {
  Mode mode;
  Term focus;
  Context context;
  Meta meta;
};

inline State eval(Term term, Context context, Meta meta) { return {Mode::eval, term, context, meta}; }
inline State cont(Context context, Value value, Meta meta) { return {Mode::cont, value, context, meta}; }

inline std::size_t depth_of(const State& state) { return state.context.size() + depth_of(state.meta); }
void draw_state(Picture& picture, const State& state);

enum class Rule : std::uint8_t {
  start,
  value,
  enter_operator,
  shift,
  reset,
  enter_operand,
  beta,
  delta,
  resume,
  leave,
  pop,
  stop
};

struct Rules {
  /// eval(v, C, M) → cont(C, v, M)
  static State value(Value value, Context context, Meta meta) { return cont(context, value, meta); }

  /// eval(t0 t1, C, M) → eval(t0, (□ t1)·C, M)
  static State enter_operator(Arena& arena, Term t0, Term t1, Context context, Meta meta) {
    return eval(t0, push(arena, Frame{Kind::apply, Hole::first, 0, t1}, context), meta);
  }

  /// eval(shift k.t, C, M) → eval(t[C/k], •, M)
  static State shift(Arena& arena, Term body, Context context, Meta meta) {
    return eval(substitute(arena, body, captured(arena, context)), {}, meta);
  }

  /// eval(⟨t⟩, C, M) → eval(t, •, C·M)
  static State reset(Arena& arena, Term body, Context context, Meta meta) {
    return eval(body, {}, delimit(arena, context, meta));
  }

  /// cont((□ t)·C, v, M) → eval(t, (v □)·C, M)
  static State enter_operand(Arena& arena, Term operand, Value value, Context context, Meta meta) {
    return eval(operand, push(arena, Frame{Kind::apply, Hole::second, 0, value}, context), meta);
  }

  /// cont(((λx.t) □)·C, v, M) → eval(t[v/x], C, M)
  static State beta(Arena& arena, Term body, Value value, Context context, Meta meta) {
    return eval(substitute(arena, body, value), context, meta);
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
  static State leave(Value value, Meta meta) { return {Mode::meta, value, {}, meta}; }

  /// meta(C·M, v) → cont(C, v, M)
  static State pop(Value value, Context context, Meta meta) { return cont(context, value, meta); }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = subst::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return eval(core.term, {}, {});
  }

  static State step(Runtime& run, const State& state) {
    if (state.mode == Mode::eval) return from_eval(run, state.focus, state.context, state.meta);
    if (state.mode == Mode::cont) return from_cont(run, state.context, state.focus, state.meta);
    if (!state.meta.empty()) {
      run.fire(Rule::pop);
      return R::pop(state.focus, state.meta.top().context, state.meta.rest());
    }
    run.fire(Rule::stop);
    run.finish(state.focus);
    return state;
  }

  static State from_eval(Runtime& run, Term t, Context context, Meta meta) {
    switch (shift_term(t)) {
      case ShiftTerm::apply:
        run.fire(Rule::enter_operator);
        return R::enter_operator(run.arena, as<Binary>(t).first, as<Binary>(t).second, context, meta);
      case ShiftTerm::shift:
        run.fire(Rule::shift);
        return R::shift(run.arena, as<Binder>(t).body, context, meta);
      case ShiftTerm::reset:
        run.fire(Rule::reset);
        return R::reset(run.arena, as<Unary>(t).body, context, meta);
      case ShiftTerm::variable:
      case ShiftTerm::lambda:
      case ShiftTerm::constant: run.fire(Rule::value); return R::value(t, context, meta);
    }
    no_other_case();
  }

  static State from_cont(Runtime& run, Context context, Value v, Meta meta) {
    if (context.empty()) {
      run.fire(Rule::leave);
      return R::leave(v, meta);
    }
    const Term other = context.top().other;
    const Context rest = context.rest();
    if (context.top().hole == Hole::first) {
      run.fire(Rule::enter_operand);
      return R::enter_operand(run.arena, other, v, rest, meta);
    }
    switch (callee_kind(other)) {
      case Callee::lambda:
        run.fire(Rule::beta);
        return R::beta(run.arena, as<Binder>(other).body, v, rest, meta);
      case Callee::continuation:
        run.fire(Rule::resume);
        return R::resume(run.arena, as<Captured>(other).context, v, rest, meta);
      case Callee::closure:
      case Callee::other: run.fire(Rule::delta); return R::delta(run, other, v, rest, meta);
    }
    no_other_case();
  }
};

extern const Machine machine;

}  // namespace lockstep::subst
