#include <algorithm>

#include "generators/literals.hpp"
#include "generators/typed/generator.hpp"
#include "language/limits.hpp"

namespace lockstep::typed {
namespace {

// Roughly the steps that the reference machine takes, with each frame resumed once or twice.
constexpr unsigned steps_for_a_round = 30;
constexpr unsigned steps_for_a_frame = 12;
constexpr unsigned steps_for_a_delimiter = 14;
constexpr auto fuel_for_a_tower = static_cast<unsigned>(fuel_for_generated_programs * 3 / 4);

}  // namespace

using enum Builtin;

/// (let loop ((n rounds)) (if (zero? n) e (F (F (loop (sub1 n)))))), with as many frames as the fuel allows.
/// Only `e` has effects, and it runs once, so it can take any duty.
const Expr* Generator::tower(const Goal& goal) {
  const bool applies =
      can_loop() && can_spell({is_zero, sub1, subtract}) && is_mixable(goal.type) && is_data(goal.type);
  if (!applies || goal.size < 18 || goal.runs > 1 || std::exchange(has_tower_, true)) return nullptr;
  Goal outer = goal;
  std::optional<Delimiter> between;
  if (!goal.context.empty() && choices_.one_in(3)) between = draw_bystander(outer, goal.context.top());

  const unsigned frames = choices_.between(1, std::min(8U, static_cast<unsigned>(goal.size) / 6));
  const unsigned most_rounds = fuel_for_a_tower / (steps_for_a_round + frames * steps_for_a_frame +
                                                   (between ? steps_for_a_delimiter : 0));
  const unsigned ceiling = most_rounds >> choices_.below(3);
  const unsigned rounds = choices_.between(ceiling / 2, ceiling);

  Goal inner = outer.less(9 + 2 * static_cast<int>(frames));
  const Variable* const loop = declare(inner, 'l', &never_type, false);
  const Variable* const counter = declare(inner, 'n', &integer_type, false);
  const Expr* round = syntax_.form(Form::call, {loop->reference, spell(sub1, counter->reference)});
  for (unsigned i = 0; i < frames; ++i) round = thin_frame(round, counter->reference, inner);
  if (between) {
    round = wrap(*between, round, inner.idle().under({}).sized(2));
    inner.context = push(arena_, *between, goal.context);
  }
  if (goal.duties.empty() && !goal.context.empty()) {
    inner = aiming_at(inner, goal.context.top());
  }
  // Each resume runs all the frames again.
  doublings_ = std::min(doublings_, 2U);
  const Expr* const body = choose(spell(is_zero, counter->reference), expr(inner), round);
  return with_prompt_made(goal, outer, tie_loop(loop, {counter}, {syntax_.number(rounds)}, body));
}

/// A frame that takes few steps and cannot overflow, yet shows if it is lost or out of order.
const Expr* Generator::thin_frame(const Expr* inside, const Expr* counter, const Goal& goal) {
  switch (goal.type->sort) {
    case Sort::string: return syntax_.call(string_append, {syntax_.literal(draw_string(choices_)), inside});
    case Sort::any:
      return choices_.one_in(2) ? syntax_.call(list, {inside}) : syntax_.call(cons, {counter, inside});
    case Sort::list:
      return syntax_.call(
          cons, {fits(&integer_type, goal.type->first()) ? counter : constant(goal.of(goal.type->first())),
                 inside});
    case Sort::integer:
    case Sort::boolean:
    case Sort::symbol:
    case Sort::pair:
    case Sort::function:
    case Sort::subcont:
    case Sort::stream:
    case Sort::prompt:
    case Sort::never:
      if (has(add1) && choices_.one_in(2)) return syntax_.call(add1, {inside});
      return choices_.one_in(3) ? syntax_.call(subtract, {inside, counter})
                                : syntax_.call(subtract, {counter, inside});
  }
  no_other_case();
}

/// A delimiter under which the goal's duties can be done. If the dialect has a choice, it lets pass the
/// operators that are aimed at `target`.
std::optional<Delimiter> Generator::draw_bystander(Goal& goal, const Delimiter& target) {
  Goal inner = goal;
  std::optional<Delimiter> drawn = draw_delimiter(inner, goal.type, false);
  if (!drawn) return std::nullopt;
  if (drawn->stands_for(target)) {
    if (drawn->family == Family::prompt)
      drawn->variable = declare(inner, 'p', make_type(Sort::prompt, {goal.type}));
    if (drawn->family == Family::handler) drawn->key = target.key == 0 ? 1 : 0;
    if (drawn->family == Family::level && target.key > 1) drawn->key = choices_.between(1, target.key - 1);
  }
  if (!may_enter(goal, push(arena_, *drawn, goal.context))) return std::nullopt;
  goal = inner;
  return drawn;
}

/// Delimiter within delimiter, with or without frames between, over an effect that is aimed at the outermost.
const Expr* Generator::nest(const Goal& goal) {
  if (goal.size < 18 || goal.runs > 4 || must_answer(goal) || !is_mixable(goal.type)) return nullptr;
  Goal outer = goal;
  const auto target = draw_delimiter(outer, goal.type, false);
  if (!target || !may_enter(goal, push(arena_, *target, goal.context))) return nullptr;
  const unsigned count = choices_.between(2, std::min(12U, static_cast<unsigned>(goal.size) / 7));
  const unsigned framed = choices_.among({100U, 100U, 50U, 0U});
  const Goal inside = outer.under(push(arena_, *target, goal.context)).less(3);
  const Expr* const body = nested(inside, *target, count, framed);
  return with_prompt_made(goal, outer, wrap(*target, body, outer.sized(4)));
}

/// `framed` is how often, in percent, a delimiter has a frame around it.
const Expr* Generator::nested(const Goal& goal, const Delimiter& target, unsigned count, unsigned framed) {
  Goal inner = goal;
  const bool repeats = count > 0 && choices_.one_in(4);
  const auto between = repeats     ? goal.context.top()
                       : count > 0 ? draw_bystander(inner, target)
                                   : std::nullopt;
  if (!between) {
    Goal innermost = choices_.percent(framed) ? goal : goal.sized(std::min(goal.size, 4));
    if (choices_.one_in(3)) innermost = aiming_at(innermost, any_delimiter(goal));
    return expr(aiming_at(innermost, choices_.one_in(3) ? any_delimiter(goal) : target));
  }
  const int room = between->family == Family::handler ? 7 : 4;
  const Expr* const body =
      nested(inner.under(push(arena_, *between, goal.context)).less(room), target, count - 1, framed);
  const Expr* const delimited = with_prompt_made(goal, inner, wrap(*between, body, inner.sized(3)));
  if (!choices_.percent(framed)) return delimited;
  return mix_in_either_order(goal, constant(goal.idle()), delimited);
}

}  // namespace lockstep::typed
