#include <algorithm>
#include <charconv>

#include "generators/typed/generator.hpp"

namespace lockstep::typed {
namespace {

bool is_plain_data(const Variable& variable, const Goal& /*goal*/) {
  return variable.reference->form == Form::variable && is_data(variable.type);
}

char letter_for(const Type* type) { return type->is_callable() ? 'f' : 'x'; }

}  // namespace

using enum Builtin;

/// A delimiter's variables need this check, since a subcontinuation can carry it out of their scope.
bool Generator::is_in_scope(const Variable* wanted, const Goal& goal) {
  for (const Variable* variable : goal.scope) {
    if (variable == wanted) return true;
  }
  return wanted == nullptr;
}

/// The scope with `variable` replaced by a placeholder. The size must stay, since new names
/// are numbered by it.
Stack<const Variable*> Generator::hiding(Stack<const Variable*> scope, const Variable* variable) {
  static constexpr Variable hidden{nullptr, &never_type, false};
  std::size_t index = 0;
  for (auto rest = scope; !rest.empty(); rest = rest.rest(), ++index) {
    if (rest.top() == variable) return splice(arena_, scope, index, push(arena_, &hidden, rest.rest()));
  }
  return scope;
}

/// The new name ends in the number of variables in scope, so it shadows none of them.
const Variable* Generator::declare(Goal& goal, char letter, const Type* type, bool is_open) {
  std::array<char, 24> text = {letter};
  const char* const end = std::to_chars(text.data() + 1, text.data() + text.size(), goal.scope.size()).ptr;
  const Name name(arena_.copy(std::string_view(text.data(), end)));
  goal.scope = push(arena_, arena_.make<const Variable>(syntax_.variable(name), type, is_open), goal.scope);
  return goal.scope.top();
}

const Variable* Generator::declare_or_shadow(Goal& goal, const Type* type) {
  // A duty may need the variable that would be hidden.
  const Variable* const old =
      goal.duties.empty() && choices_.one_in(6) ? find_variable(goal, is_plain_data) : nullptr;
  if (old == nullptr) return declare(goal, letter_for(type), type);
  goal.scope = push(arena_, arena_.make<const Variable>(old->reference, type), hiding(goal.scope, old));
  return goal.scope.top();
}

/// Declares `(selector whole)` as a variable. It is open only if `whole` is not, since an
/// open variable may be shadowed.
const Variable* Generator::part_of(Goal& goal, Builtin selector, const Variable* whole, const Type* type) {
  const Variable* const part =
      arena_.make<Variable>(spell(selector, whole->reference), type, !whole->is_open);
  goal.scope = push(arena_, part, goal.scope);
  return part;
}

/// An open variable that suits, more likely a near one; or null.
const Variable* Generator::find_variable(const Goal& goal, bool (*suits)(const Variable&, const Goal&)) {
  const Variable* found = nullptr;
  for (const Variable* variable : goal.scope) {
    if (!variable->is_open || !suits(*variable, goal)) continue;
    found = variable;
    if (choices_.percent(40)) break;
  }
  return found;
}

/// The goal, often with a duty to show a variable from outside. It is for a place that control reaches by a
/// transfer, which a compiler may overlook when it asks what is live there, or what may have changed.
Goal Generator::looking_back(const Goal& goal) {
  if (const Variable* const tracker = tracker_of(goal); tracker != nullptr && !choices_.one_in(3)) {
    return using_variable(goal, tracker);
  }
  const Variable* const variable = choices_.one_in(4) ? find_variable(goal, is_plain_data) : nullptr;
  return variable != nullptr ? using_variable(goal, variable) : goal;
}

/// The goal, with the duties that make a new variable matter.
Goal Generator::minding(const Goal& goal, const Variable* variable) {
  if (choices_.percent(waste_)) return goal;
  const Goal shown = using_variable(goal, variable);
  return now_and_then_assigning(shown, variable);
}

Goal Generator::now_and_then_assigning(const Goal& goal, const Variable* variable) {
  const Type* const type = variable->type;
  const bool takes_one = type->sort == Sort::function && type->arity() == 1;
  const Type* const mixed = takes_one ? type->first() : type;
  const bool is_assigned =
      is_mixable(mixed) && is_data(mixed) && choices_.percent(takes_one ? mutation_ / 3 : mutation_);
  return is_assigned ? with(goal, {Duty::Kind::assign, variable}) : goal;
}

/// A prompt, a receiver or a continuation, now and then after a statement, which may have an effect.
const Expr* Generator::computed(const Expr* value, const Goal& goal) {
  if (words_.unary || must_answer(goal) || !choices_.one_in(20)) return value;
  const Goal small = goal.idle().of(main_).sized(5);
  const Expr* const first = effect(small);
  return sequence(first != nullptr ? first : statement(small), value);
}

const Expr* Generator::lambda(const Goal& goal) {
  const Type* const type = goal.type;
  Goal body = goal.of(type->last()).under(type->needs).less(1);
  std::array<Name, most_parts> names;
  for (std::size_t i = 0; i < type->arity(); ++i) {
    const Type* const parameter = type->parts[i];
    const Variable* const variable =
        i == 0 ? declare_or_shadow(body, parameter) : declare(body, letter_for(parameter), parameter);
    names[i] = variable->name();
    if (!choices_.one_in(12)) body = minding(body, variable);
  }
  return syntax_.form(Form::lambda, {names.data(), type->arity()}, {expr(body)});
}

const Expr* Generator::let(const Goal& goal) {
  const std::size_t count = words_.unary || goal.size < 16 ? 1 : draw_count({1U, 1U, 1U, 2U, 2U, 3U}, 6);
  if (goal.size < 5) return nullptr;
  const Parts parts = split(goal.less(1 + 2 * static_cast<int>(count)), count + 1);
  Goal body = parts[count];
  std::array<const Variable*, most_parts> variables{};
  std::array<const Expr*, most_parts> values{};
  for (std::size_t i = 0; i < count; ++i) {
    const Type* const type = draw_type(parts[i]);
    values[i] = expr(parts[i].of(type));
    variables[i] = i == 0 ? declare_or_shadow(body, type) : declare(body, letter_for(type), type);
    body = minding(body, variables[i]).less(-2);
  }
  return bind({variables.data(), count}, {values.data(), count}, expr(body));
}

/// Names a function that has a control effect, and calls it once or twice. It may expect a delimiter that is
/// not there yet, which each caller then supplies.
const Expr* Generator::helper(const Goal& goal) {
  if (goal.size < 14 || goal.runs > 6) return nullptr;
  Goal inner = goal;
  Context needs = goal.context;
  if (const auto expected = choices_.one_in(3) ? draw_delimiter(inner, main_, false) : std::nullopt) {
    needs = push(arena_, *expected, needs);
  }
  const int size = static_cast<int>(choices_.between(6, static_cast<std::uint32_t>(goal.size / 2)));
  Goal function = inner.idle().of(draw_function_type(draw_data_type(), needs)).sized(size).times(2);
  if (!needs.empty() && !choices_.one_in(4)) {
    function = aiming_at(function, needs.top());
  }
  const Expr* const value = lambda(function);
  Goal body = inner.less(static_cast<int>(value->size) + 1);
  const Variable* const name = declare(body, 'f', function.type, !must_answer(goal));
  for (unsigned calls = choices_.between(1, 2); calls > 0; --calls) body = using_variable(body, name);
  return with_prompt_made(goal, inner, bind({name}, {value}, expr(body)));
}

/// A call whose operator is computed.
const Expr* Generator::apply(const Goal& goal) {
  const Type* const type = draw_function_type(goal.type, goal.context);
  const std::size_t count = type->arity() + 1;
  if (goal.size < 3 * static_cast<int>(count) || !is_data(goal.type)) return nullptr;
  const Parts parts = split(goal.less(2 * static_cast<int>(count)), count);
  std::array<const Expr*, most_parts> children = {
      expr(parts[0].of(type).less(1 - 2 * static_cast<int>(count)))};
  for (std::size_t i = 1; i < count; ++i) children[i] = expr(parts[i].of(type->parts[i - 1]));
  return syntax_.form(Form::call, {children.data(), count});
}

const Expr* Generator::call_variable(const Goal& goal) {
  const Variable* const callee = find_variable(goal, [](const Variable& variable, const Goal& place) {
    return variable.type->is_callable() && variable.type->arity() > 0 &&
           is_usable(variable.type, place.context);
  });
  return callee != nullptr && goal.size > 2 && !must_answer(goal) ? use(*callee, goal) : nullptr;
}

/// The duties go to the test, or to each arm.
const Expr* Generator::branch(const Goal& goal) {
  if (!has(Form::if_then) || !words_.has(DataKind::boolean) || goal.size < 8 || must_answer(goal))
    return nullptr;
  const Goal small = goal.idle().sized(static_cast<int>(choices_.between(1, 3)));
  if (choices_.percent(40)) return decide(expr(goal.of(&boolean_type).less(2 * small.size + 1)), small);
  if (const Expr* const chain = choices_.one_in(3) ? short_circuit(goal) : nullptr) return chain;
  // Every value but #f is true, so the first arm is sure to be taken, and can have all that matters.
  const bool is_sure = choices_.one_in(2);
  const Expr* const test = expr(is_sure ? small.of(&integer_type) : small.of(&boolean_type).sized(3));
  if (is_sure) {
    const Expr* const arm = expr(goal.less(small.size + 2));
    const Form form = choices_.among({Form::if_then, Form::cond, Form::when, Form::logical_and});
    if (has(form) && !choices_.one_in(3)) return syntax_.form(form, {test, arm});
    if (has(Form::logical_or) && has(logical_not) && choices_.one_in(2)) {
      return syntax_.form(Form::logical_or, {syntax_.call(logical_not, {test}), arm});
    }
    return choose(test, arm, leaf(small));
  }
  const Goal arm = goal.sized((goal.size - 4) / 2);
  const Expr* const then = expr(arm);
  return choose(test, then, expr(arm));
}

/// (or e other) or (and e rest): the duties go to an operand that is tested, and is not the last.
const Expr* Generator::short_circuit(const Goal& goal) {
  const Form form = choices_.among({Form::logical_or, Form::logical_and});
  if (!has(form)) return nullptr;
  if (form == Form::logical_or) return syntax_.form(form, {expr(goal.less(2)), leaf(goal.idle())});
  const Parts parts = split(goal.less(2), 2);
  const Expr* const tested = expr(parts[0].of(&integer_type));
  return syntax_.form(form, {tested, expr(parts[1])});
}

const Expr* Generator::after_statement(const Goal& goal) {
  if (goal.size < 4 || words_.unary) return nullptr;
  const std::size_t count = goal.size < 14 ? 1 : draw_count({1U, 1U, 2U, 3U}, 5);
  const Parts parts = split(goal.less(2 * static_cast<int>(count)), count + 1);
  std::array<const Expr*, most_parts> statements{};
  for (std::size_t i = 0; i < count; ++i) statements[i] = statement(parts[i]);
  const Expr* whole = expr(parts[count]);
  for (std::size_t i = count; i-- > 0;) whole = sequence(statements[i], whole);
  return whole;
}

/// An expression whose value is of no use.
const Expr* Generator::statement(const Goal& goal) {
  const std::uint32_t roll = choices_.below(10);
  if (roll < 3 && has(Form::set)) {
    if (const Variable* const target = find_variable(goal, is_plain_data)) return assignment(*target, goal);
  }
  if (roll == 3 && goal.size > 5 && goal.duties.empty() && words_.has(DataKind::boolean)) {
    const Form form = choices_.among({Form::when, Form::unless, Form::if_then});
    if (has(form))
      return syntax_.form(form, {expr(goal.of(&boolean_type).sized(3)), statement(goal.less(4))});
  }
  if (roll == 4 && goal.size <= 1 && goal.duties.empty()) {
    if (const Builtin which = choices_.among({newline, newline, make_void}); has(which))
      return syntax_.call(which, {});
  }
  if (roll == 5 || roll == 6) {
    if (const Expr* const loop = traverse(for_each, goal, main_)) return loop;
  }
  const Expr* const value = expr(goal.of(draw_data_type()));
  return has(display) && !choices_.percent(waste_) ? syntax_.call(display, {value}) : value;
}

}  // namespace lockstep::typed
