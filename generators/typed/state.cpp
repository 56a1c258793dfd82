#include "generators/typed/generator.hpp"

namespace lockstep::typed {

using enum Builtin;

/// The old value goes into the new one, before or after whatever else is computed.
const Expr* Generator::assignment(const Variable& variable, const Goal& goal) {
  if (variable.type->is_callable()) return redirection(variable, goal);
  Goal place = goal.of(variable.type).less(2);
  // The variable is hidden, since a second use would double a list or a string at each assignment.
  if (variable.type != &integer_type) place.scope = hiding(place.scope, &variable);
  const Expr* value = expr(place);
  // The form that compilers know as an increment
  if (variable.type == &integer_type && has(add) && choices_.one_in(3)) {
    value = syntax_.call(add, {variable.reference, value});
  } else if (is_mixable(variable.type)) {
    value = mix_in_either_order(place, variable.reference, value);
  }
  return syntax_.form(Form::set, {variable.name()}, {value});
}

/// (set! f (let ((g f) (y …)) (lambda (x) (g (mix x y))))), so that later calls show
/// whether they saw the new f.
const Expr* Generator::redirection(const Variable& function, const Goal& goal) {
  Goal place = goal.of(function.type->first()).less(8);
  const Expr* const value = expr(place);
  const Variable* const old = declare(place, 'f', function.type, false);
  const Variable* const extra = declare(place, 'x', place.type, false);
  const Variable* const parameter = declare(place, 'x', place.type, false);
  const Expr* const passed_on =
      syntax_.form(Form::call, {old->reference, mix(place, parameter->reference, extra->reference)});
  const Expr* const wrapper = syntax_.form(Form::lambda, {parameter->name()}, {passed_on});
  return syntax_.form(Form::set, {function.name()},
                      {bind({old, extra}, {function.reference, value}, wrapper)});
}

/// A variable that is assigned somewhere inside an expression, and read after it.
const Expr* Generator::with_state(const Goal& goal) {
  if (!has(Form::set) || !is_mixable(goal.type) || !is_data(goal.type) || goal.size < 14) return nullptr;
  const Expr* const first = leaf(goal);
  Goal inner = goal.less(4);
  const Variable* const state = declare(inner, 's', goal.type);
  const Expr* const body = expr(with(inner, {Duty::Kind::assign, state}));
  return bind({state}, {first}, mix(goal, body, state->reference));
}

/// A variable that records how far control has come: it is stored to before and after effects, and read
/// wherever they land.
const Expr* Generator::tracked(const Goal& goal) {
  if (!has(Form::set) || !is_mixable(goal.type) || !is_data(goal.type) || goal.size < 16) return nullptr;
  if (tracker_of(goal) != nullptr) return nullptr;
  const Expr* const first = leaf(goal.of(&integer_type));
  Goal inner = goal.less(4);
  const Variable* const tracker = declare(inner, 's', &integer_type);
  trackers_ = push(arena_, tracker, trackers_);
  const Expr* body = choices_.percent(60) ? delimit(inner) : nullptr;
  if (body == nullptr) body = expr(inner);
  trackers_ = trackers_.rest();
  const Expr* const shown = convert(tracker->reference, &integer_type, goal.idle().sized(0));
  return bind({tracker}, {first}, choices_.one_in(5) ? body : mix(goal, body, shown));
}

const Variable* Generator::tracker_of(const Goal& goal) const {
  return !trackers_.empty() && is_in_scope(trackers_.top(), goal) ? trackers_.top() : nullptr;
}

/// A statement with no control effect, which overwrites, advances or prints the tracker.
const Expr* Generator::mark(const Variable& tracker) {
  const std::uint32_t roll = choices_.below(8);
  if (roll == 0 && has(display)) return syntax_.call(display, {tracker.reference});
  const Expr* value = syntax_.number(choices_.between(10, 99));
  if (roll == 1 && can_spell({add1})) value = spell(add1, tracker.reference);
  if (roll > 4 && has(add)) value = syntax_.call(add, {tracker.reference, value});
  return syntax_.form(Form::set, {tracker.name()}, {value});
}

/// Stores to the tracker before the goal's duties, after them, on both sides, or from their value.
const Expr* Generator::between_marks(const Variable& tracker, const Goal& goal) {
  const Goal rest = goal.idle().sized(1);
  switch (choices_.below(5)) {
    case 0: {
      const Expr* const before = mark(tracker);
      return sequence(before, expr(goal.less(4)));
    }
    case 1: {
      const Expr* const value = expr(goal.less(6));
      Goal after = rest;
      const Variable* const result = declare(after, 'x', goal.type);
      return bind({result}, {value}, sequence(mark(tracker), result->reference));
    }
    case 2: {
      const Expr* const update = assignment(tracker, goal.less(3));
      return sequence(update, leaf(rest));
    }
    default: {
      const std::array parts = {mark(tracker), statement(goal.less(7)), mark(tracker), leaf(rest)};
      return sequence(parts[0], sequence(parts[1], sequence(parts[2], parts[3])));
    }
  }
}

}  // namespace lockstep::typed
