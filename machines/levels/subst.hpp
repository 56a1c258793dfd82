#pragma once

#include "language/delta.hpp"
#include "machines/dispatch.hpp"
#include "machines/execution.hpp"
#include "machines/levels/terms.hpp"

// The substitution machine at level n. At level 2 it is the paper's Figure 4.

namespace lockstep::levels::subst {

using Contexts = TermContexts;

struct State {
  Mode mode;
  /// The j of the context Cj that is in use.
  unsigned layer;
  Term focus;
  Contexts contexts;
};

inline State eval(Term term, Contexts cs) { return {Mode::eval, 1, term, cs}; }
inline State cont(Contexts cs, Value value) { return {Mode::cont, 1, value, cs}; }

inline std::size_t depth_of(const State& state) { return state.contexts.size(); }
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
  climb,
  pop,
  stop,
};

struct Rules {
  /// eval(t0 t1, C1 …) → eval(t0, (□ t1)·C1 …)
  static State enter_operator(Arena& arena, Term t0, Term t1, Contexts cs) {
    return eval(t0, cs.with(push(arena, Frame{Kind::apply, Hole::first, 0, t1}, cs.frames)));
  }

  /// shift at i: bind k to (C1 … Ci), and empty them
  static State shift(Arena& arena, unsigned i, Term body, Contexts cs) {
    return eval(substitute(arena, body, captured(arena, cs.lowest(arena, i))), cs.emptied(arena, i));
  }

  /// reset at i: push (C1 … Ci) on Ci+1, and empty them
  static State reset(Arena& arena, unsigned i, Term body, Contexts cs) {
    return eval(body, cs.pushed(arena, i));
  }

  /// cont((□ t)·C1 …, v) → eval(t, (v □)·C1 …)
  static State enter_operand(Arena& arena, Term operand, Value value, Contexts cs) {
    return eval(operand, cs.with(push(arena, Frame{Kind::apply, Hole::second, 0, value}, cs.frames)));
  }

  /// cont(((λx.t) □)·C1 …, v) → eval(t[v/x], C1 …)
  static State beta(Arena& arena, Term body, Value value, Contexts cs) {
    return eval(substitute(arena, body, value), cs);
  }

  /// resume a tuple of length i: push (C1 … Ci) on Ci+1, install the tuple, return the value to C1
  static State resume(Arena& arena, const Contexts& saved, Value value, Contexts cs) {
    return cont(cs.pushed(arena, saved.length()).installed(arena, saved), value);
  }

  /// return to an empty Cj: return to Cj+1
  static State pass_on(unsigned j, Value value, Contexts cs) { return {Mode::meta, j + 1, value, cs}; }

  /// return to Cj, j > 1: pop a tuple, install it, return the value to C1
  static State pop(Arena& arena, unsigned j, Value value, Contexts cs) {
    return cont(cs.popped(arena, j), value);
  }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = subst::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return eval(core.term, Contexts::empty(run.arena, level_of(core) + 1));
  }

  static State step(Runtime& run, const State& state) {
    const auto& [mode, j, focus, cs] = state;
    if (mode == Mode::eval) return from_eval(run, focus, cs);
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

  static State from_eval(Runtime& run, Term t, Contexts cs) {
    switch (shift_term(t)) {
      case ShiftTerm::apply:
        run.fire(Rule::enter_operator);
        return R::enter_operator(run.arena, as<Binary>(t).first, as<Binary>(t).second, cs);
      case ShiftTerm::shift:
        run.fire(Rule::shift);
        return R::shift(run.arena, t->label, as<Binder>(t).body, cs);
      case ShiftTerm::reset:
        run.fire(Rule::reset);
        return R::reset(run.arena, t->label, as<Unary>(t).body, cs);
      case ShiftTerm::variable:
      case ShiftTerm::lambda:
      case ShiftTerm::constant: run.fire(Rule::value); return cont(cs, t);
    }
    no_other_case();
  }

  static State from_cont(Runtime& run, Contexts cs, Value v) {
    if (cs.frames.empty()) {
      run.fire(Rule::leave);
      return R::pass_on(1, v, cs);
    }
    const Term other = cs.frames.top().other;
    const Contexts rest = cs.with(cs.frames.rest());
    if (cs.frames.top().hole == Hole::first) {
      run.fire(Rule::enter_operand);
      return R::enter_operand(run.arena, other, v, rest);
    }
    switch (callee_kind(other)) {
      case Callee::lambda: run.fire(Rule::beta); return R::beta(run.arena, as<Binder>(other).body, v, rest);
      case Callee::continuation:
        run.fire(Rule::resume);
        return R::resume(run.arena, tuple_in(other), v, rest);
      case Callee::closure:
      case Callee::other: run.fire(Rule::delta); return cont(rest, delta(run, other, v));
    }
    no_other_case();
  }
};

extern const Machine machine;

}  // namespace lockstep::levels::subst
