#pragma once

#include "machines/prompts/mdc.hpp"

// M'_dc of Kiselyov, "Delimited Control in OCaml, Abstractly and Concretely": `mdc` without pushSC, and with
// takeSC only as takeSC e (λ_.e').

namespace lockstep::mdc_abortive {

using mdc::State;

enum class Rule : std::uint8_t {
  start,
  enter_operator,
  enter_operand,
  prompt_operand,
  beta,
  delta,
  new_prompt,
  enter,
  exit,
  take,
  ret,
  stop,
};

struct Rules : mdc::Rules {
  /// (takeSC p (λ_.e), D1·(pushP p □)·D2, q) → (e, D2, q)
  static State take_subcont(Term e, Frames /*d*/, mdc::Cut cut, std::uint64_t q) { return {e, cut.below, q}; }
};

/// Whether the next step is a pushP, takeSC or abort on a value that is not a prompt. It
/// also works for `mdc`.
inline bool meets_non_prompt(const State& state) {
  const Kind form = state.focus->kind;
  return (form == Kind::push_prompt || form == Kind::take_subcont || form == Kind::abort_to) &&
         !unevaluated_operand(state.focus) && as<Binary>(state.focus).first->kind != Kind::prompt;
}

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = mdc::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return {core.term, {}, 0};
  }

  static State step(Runtime& run, const State& state) {
    const auto& [e, d, q] = state;
    if (shape_of(e) == Shape::binary) {
      const std::optional<Hole> hole = unevaluated_operand(e);
      if (!hole) return contract(run, e->kind, as<Binary>(e).first, as<Binary>(e).second, d, q);
      const Rule in_call = *hole == Hole::first ? Rule::enter_operator : Rule::enter_operand;
      run.fire(e->kind == Kind::apply ? in_call : Rule::prompt_operand);
      return R::descend(run.arena, e, *hole, d, q);
    }
    if (e->kind == Kind::new_prompt) {
      run.fire(Rule::new_prompt);
      return R::new_prompt(run.arena, d, q);
    }
    if (!d.empty()) {
      run.fire(Rule::ret);
      return R::ret(run.arena, e, d.top(), d.rest(), q);
    }
    run.fire(Rule::stop);
    run.finish(e);
    return state;
  }

  static State contract(Runtime& run, Kind form, Value v, Term e, Frames d, std::uint64_t q) {
    if (form == Kind::apply) {
      if (v->kind == Kind::lambda) {
        run.fire(Rule::beta);
        return R::beta(run.arena, as<Binder>(v).body, e, d, q);
      }
      run.fire(Rule::delta);
      return R::delta(run, v, e, d, q);
    }
    if (v->kind != Kind::prompt) return stuck<State>(run, Reason::bad_argument);
    if (form == Kind::push_prompt) {
      if (is_value(e)) {
        run.fire(Rule::exit);
        return R::exit(e, d, q);
      }
      run.fire(Rule::enter);
      return R::enter(run.arena, v, e, d, q);
    }
    const bool is_abortive =
        form == Kind::take_subcont && e->kind == Kind::lambda && as<Binder>(e).body->free == 0;
    if (!is_abortive) return stuck<State>(run, Reason::bad_argument);
    const std::optional<mdc::Cut> cut = R::cut(d, v);
    if (!cut) return stuck<State>(run, Reason::no_prompt);
    run.fire(Rule::take);
    return R::take_subcont(as<Binder>(e).body, d, *cut, q);
  }
};

extern const Machine machine;

}  // namespace lockstep::mdc_abortive
