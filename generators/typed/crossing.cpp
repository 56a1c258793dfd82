#include "generators/typed/generator.hpp"

// A transfer to one kind of delimiter can remove or restore delimiters of another kind. A mistake there shows
// only if a later effect looks for that other kind, and has two such delimiters to choose from.

namespace lockstep::typed {

/// `outer` around `inner`, around an effect for each, with a twin of `outer` somewhere inside.
const Expr* Generator::crossing(const Goal& goal) {
  const bool applies = is_mixable(goal.type) && is_data(goal.type) && goal.size >= 18 && goal.runs <= 4;
  if (!applies || must_answer(goal)) return nullptr;
  Goal place = goal;
  auto outer = draw_delimiter(place, goal.type, false);
  if (!outer) return nullptr;
  const Goal with_prompt = place;
  auto inner = has_call_cc() && choices_.one_in(2) ? declare_exit(place) : draw_bystander(place, *outer);
  if (!inner || inner->stands_for(*outer)) return nullptr;

  const bool can_resume = !capture_forms(inner->family, inner->key).empty();
  const bool moves_under_twin = can_resume && choices_.one_in(2);
  // The twin must let the inner one's operators pass.
  if (!moves_under_twin && outer->stands_for(*inner)) std::swap(outer, inner);
  const bool is_exit = inner->family == Family::escape;
  const Goal beside = (is_exit ? with_prompt : place).under(push(arena_, *outer, goal.context));
  const Goal within = place.under(push(arena_, *inner, beside.context));
  if (!may_enter(goal, beside.context) || !may_enter(goal, within.context)) return nullptr;

  const Expr* const body =
      moves_under_twin ? resumed_under_twin(within.less(8)) : leaving_twin(within.less(8), beside);
  return with_prompt_made(goal, beside, wrap(*outer, body, beside.under(goal.context).sized(3)));
}

/// (inner (mix F[(capture k (twin G[(k a)]))] H[effect])): the effect is resumed under the twin.
const Expr* Generator::resumed_under_twin(const Goal& goal) {
  const Delimiter& inner = goal.context[0];
  const Delimiter& outer = goal.context[1];
  const Goal half = goal.sized(goal.size / 2);
  const Expr* const captured =
      expr(with(half.idle(), {.kind = Duty::Kind::capture, .delimiter = inner, .twin = &outer}));
  const Expr* const effect = expr(aiming_at(half, outer));
  return wrap(inner, mix(goal, captured, effect), goal.under(goal.context.rest()).sized(3));
}

/// (mix (inner (twin F[capture])) G[effect]). The effect may come inside instead: beside the capture, or in
/// its body, where the twin is gone.
const Expr* Generator::leaving_twin(const Goal& goal, const Goal& beside) {
  const Delimiter& inner = goal.context[0];
  const Delimiter& outer = goal.context[1];
  const bool is_after = choices_.one_in(2);
  Duty capture{.kind = Duty::Kind::capture, .delimiter = inner};
  Goal first = goal.idle().sized(is_after ? goal.size / 2 : goal.size - 2);
  if (!is_after && !is_jump(capture) && !choices_.one_in(3)) {
    capture.onward = &outer;
  } else if (!is_after) {
    first = aiming_at(first, outer);
  }
  const Expr* const twin = enclose(outer, with(first, capture));
  const Expr* const framed = choices_.one_in(2) ? twin : mix(goal, constant(goal.idle()), twin);
  const Expr* const left =
      inner.family == Family::escape ? call_cc(inner.variable, framed) : wrap(inner, framed, beside.sized(3));
  const Expr* const then = expr(is_after ? aiming_at(beside.sized(goal.size / 2), outer) : beside.sized(1));
  return mix(goal, left, then);
}

}  // namespace lockstep::typed
