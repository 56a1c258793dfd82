#include "generators/typed/generator.hpp"

// A frame that throws its value away would hide a fault beneath it. So a value of the wrong type is turned
// into one of the right type that depends on it, or failing that is displayed.

namespace lockstep::typed {
namespace {

/// Whether a continuation that brings no delimiter would find one further out, with the same answer type.
bool may_borrow_delimiter(const Type* continuation, Context context) {
  if (continuation->needs.empty() || !satisfies(context, continuation->needs.rest())) return false;
  const Context found = nearest(context, continuation->needs.top());
  return !found.empty() && found.top().answer == continuation->needs.top().answer;
}

}  // namespace

using enum Builtin;

/// Any other duties of the goal go to the operands of a call.
const Expr* Generator::use(const Variable& variable, const Goal& goal) {
  const Type* const type = variable.type;
  if (!type->is_callable()) {
    return type->sort == Sort::pair && !fits(type, goal.type) ? take_apart(variable, goal)
                                                              : convert(variable.reference, type, goal);
  }
  const bool may_wait = variable.may_wait && goal.duties.empty() && variable.countdown == nullptr;
  if (may_wait && fits(type, goal.type)) return variable.reference;
  if (may_wait && goal.type->sort == Sort::stream && !choices_.one_in(5) &&
      is_usable(type, goal.type->last()->needs)) {
    const Expr* const item = expr(goal.of(goal.type->first()).less(2));
    return syntax_.call(cons, {item, use(variable, goal.of(goal.type->last()).sized(0))});
  }
  if (may_wait && goal.type->sort == Sort::function && is_usable(type, goal.type->needs)) {
    return lambda(using_variable(goal, at_once(variable)));
  }
  const bool is_safe = satisfies(goal.context, type->needs);
  if (is_safe && variable.countdown == nullptr && choices_.one_in(10)) {
    if (const Expr* const delimited = delimited_call(variable, goal)) return delimited;
  }
  if (type->sort == Sort::subcont && is_usable(type, goal.context)) {
    if (const Expr* const pushed = reinstate(variable, goal)) return pushed;
  } else if (type->sort == Sort::function &&
             (is_safe || (may_borrow_delimiter(type, goal.context) && choices_.one_in(4)))) {
    return call(variable, goal);
  }
  if (is_safe || !is_usable(type, goal.context)) return expr(goal);

  Delimiter lacking = type->needs.top();
  lacking.holder = nullptr;
  const Type* const result = lacking.family == Family::handler ? main_ : lacking.answer;
  const Expr* const enclosed = enclose(lacking, using_variable(goal.of(result), &variable));
  return convert(enclosed, result, goal.idle().sized(0));
}

/// A copy of the variable that a use must call at once, and not pass on.
const Variable* Generator::at_once(const Variable& variable) {
  Variable* const urgent = arena_.make<Variable>(variable);
  urgent->may_wait = false;
  return urgent;
}

/// A call directly under a new delimiter, which a resumed continuation may mistake for its own delimiter.
const Expr* Generator::delimited_call(const Variable& callee, const Goal& goal) {
  const Type* const result = callee.type->last();
  if (!is_data(result) || must_answer(goal)) return nullptr;
  Goal outer = goal.of(result).less(1);
  const auto delimiter = draw_delimiter(outer, result, false);
  if (!delimiter) return nullptr;
  const Context inside = push(arena_, *delimiter, goal.context);
  if (!satisfies(inside, callee.type->needs) || !may_enter(goal, inside)) return nullptr;
  const Expr* const body = use(*at_once(callee), outer.under(inside));
  const Expr* const delimited = with_prompt_made(goal, outer, wrap(*delimiter, body, outer.sized(2)));
  return convert(delimited, result, goal.idle().sized(0));
}

const Expr* Generator::call(const Variable& callee, const Goal& goal) {
  const Type* const type = callee.type;
  std::array<const Expr*, most_parts + 1> children = {callee.reference, callee.countdown};
  const std::size_t given = callee.countdown != nullptr ? 1 : 0;
  if (type->arity() > given) {
    const Parts parts = split(goal.less(2), type->arity() - given);
    for (std::size_t i = given; i < type->arity(); ++i)
      children[i + 1] = expr(parts[i - given].of(type->parts[i]));
  }
  const Expr* const result = syntax_.form(Form::call, {children.data(), type->arity() + 1});
  return convert(result, type->last(), goal.idle().sized(0));
}

/// Null if the subcontinuation's prompt must be pushed first.
const Expr* Generator::reinstate(const Variable& subcont, const Goal& goal) {
  const Type* const type = subcont.type;
  // Without its prompt, a subcontinuation that captures again is an error. That is a risk worth taking
  // rarely.
  const bool may_be_bare =
      has(Form::push_subcont) && (satisfies(goal.context, type->needs) || choices_.one_in(16));
  const bool is_bare = may_be_bare && (!has(Form::push_delim_subcont) || !choices_.one_in(5));
  if (!is_bare && (!has(Form::push_delim_subcont) || (!may_be_bare && choices_.one_in(2)))) return nullptr;

  Delimiter own = type->needs.top();
  own.holder = nullptr;
  const Context inside = splice(arena_, type->holds, type->holds.size(),
                                is_bare ? goal.context : push(arena_, own, goal.context));
  Goal argument = goal.of(type->first()).less(2);
  if (may_enter(goal, inside)) {
    argument.context = inside;
    if (!type->holds.empty() && choices_.one_in(goal.size > 0 ? 2 : 6)) {
      argument = aiming_at(argument, type->holds[choices_.below(type->holds.size())]);
    }
  }
  const Expr* const pushed = syntax_.form(is_bare ? Form::push_subcont : Form::push_delim_subcont,
                                          {computed(subcont.reference, goal), expr(argument)});
  return convert(pushed, type->last(), goal.idle().sized(0));
}

const Expr* Generator::take_apart(const Variable& pair, const Goal& goal) {
  Goal inner = goal.less(2);
  const Variable* const first = part_of(inner, car, &pair, pair.type->first());
  const Variable* const second = part_of(inner, cdr, &pair, pair.type->last());
  return expr(using_variable(using_variable(inner, first), second));
}

const Expr* Generator::through_variable(const Expr* value, const Type* type, const Goal& goal) {
  if (value->form == Form::variable) return expr(using_variable(goal, arena_.make<Variable>(value, type)));
  Goal inner = goal.less(1);
  const Variable* const variable = declare(inner, type->is_callable() ? 'f' : 'x', type);
  return bind({variable}, {value}, expr(using_variable(inner, variable)));
}

/// The goal has no duties.
const Expr* Generator::convert(const Expr* value, const Type* type, const Goal& goal) {
  if (fits(type, goal.type)) return value;
  if (!is_usable(type, goal.context)) return sequence(value, leaf(goal));
  switch (type->sort) {
    case Sort::function:
      if (satisfies(goal.context, type->needs)) return call({value, type}, goal);
      return through_variable(value, type, goal);
    case Sort::subcont:
    case Sort::pair: return through_variable(value, type, goal);
    case Sort::stream: return drain(value, type, goal);
    case Sort::integer:
    case Sort::boolean:
    case Sort::string:
    case Sort::symbol:
    case Sort::any:
    case Sort::list:
    case Sort::prompt:
    case Sort::never: break;
  }
  if (is_data(type)) return convert_data(value, type, goal);

  // A list of things to call: each is called in turn.
  Goal each = goal.of(main_).less(2);
  const Variable* const item = declare(each, 'f', type->first());
  const Expr* const result = expr(using_variable(each, item));
  if (!fits(make_type(Sort::list, {main_}), goal.type) && has(Builtins{for_each, display})) {
    const Expr* const show = syntax_.form(Form::lambda, {item->name()}, {syntax_.call(display, {result})});
    return sequence(syntax_.call(for_each, {show, value}), leaf(goal));
  }
  const Expr* const results =
      syntax_.call(map, {syntax_.form(Form::lambda, {item->name()}, {result}), value});
  return convert(results, make_type(Sort::list, {main_}), goal.sized(0));
}

const Expr* Generator::convert_data(const Expr* value, const Type* type, const Goal& goal) {
  const Type* const wanted = goal.type;
  switch (wanted->sort) {
    case Sort::list:
    case Sort::stream:
      if (wanted->first()->sort == Sort::subcont) break;
      return syntax_.call(list, {convert(value, type, goal.of(wanted->first()))});
    case Sort::pair:
      return syntax_.call(cons,
                          {convert(value, type, goal.of(wanted->first())), leaf(goal.of(wanted->last()))});
    case Sort::function: {
      Goal inner = goal.less(1);
      const Variable* const variable = declare(inner, 'x', type);
      return bind({variable}, {value}, lambda(using_variable(inner, variable)));
    }
    case Sort::integer:
    case Sort::boolean:
    case Sort::string:
    case Sort::symbol:
    case Sort::any:
    case Sort::subcont:
    case Sort::prompt:
    case Sort::never: break;
  }
  if (type->sort == Sort::boolean && has(Form::if_then)) {
    return syntax_.form(Form::if_then, {value, constant(goal), leaf(goal)});
  }
  if (type->sort == Sort::integer && wanted->sort == Sort::string && has(number_to_string)) {
    return syntax_.call(number_to_string, {value});
  }
  if (has(display)) return sequence(syntax_.call(display, {value}), leaf(goal));
  if (type->sort == Sort::list && has(length))
    return convert(syntax_.call(length, {value}), &integer_type, goal);
  return sequence(value, leaf(goal));
}

/// Makes a value of some other type, and converts it.
const Expr* Generator::detour(const Goal& goal) {
  const Type* const type = draw_type(goal);
  if (goal.size < 6 || type == goal.type) return nullptr;
  const int after = is_data(type) ? 2 : goal.size / 4;
  const Expr* const value = expr(goal.of(type).less(after + 1));
  return convert(value, type, goal.idle().sized(after));
}

}  // namespace lockstep::typed
