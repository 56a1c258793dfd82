#include "generators/literals.hpp"
#include "generators/typed/generator.hpp"
#include "language/syntax_builder.hpp"
#include "language/value.hpp"

namespace lockstep::typed {

using enum Builtin;

constexpr std::array comparisons = {equal_numbers, less, greater, less_or_equal, greater_or_equal};

const Type* Generator::make_type(Sort sort, Items<const Type*> parts, Context needs, Context holds) {
  return arena_.make<Type>(sort, arena_.copy<const Type*>(parts), needs, holds);
}

const Type* Generator::draw_data_type() {
  switch (choices_.below(20)) {
    case 0:
    case 1: return &integer_type;
    case 2: return words_.has(DataKind::string) ? &string_type : main_;
    case 3: return words_.has(DataKind::symbol) ? &symbol_type : main_;
    case 4: return words_.has(DataKind::boolean) ? &boolean_type : main_;
    case 5: return has_lists() ? make_type(Sort::list, {main_}) : main_;
    case 6: return has_lists() ? &any_type : main_;
    default: return main_;
  }
}

const Type* Generator::draw_type(const Goal& goal) {
  const Type* const data = draw_data_type();
  if (goal.size < 10 || choices_.percent(70)) return data;
  const Type* const type = choices_.one_in(4) ? draw_data_type() : draw_function_type(data, goal.context);
  if (!has_lists() || choices_.percent(60)) return type;
  if (has(map) && choices_.one_in(2)) return make_type(Sort::list, {type});
  return has(Builtins{car, cdr}) ? make_type(Sort::pair, {data, type}) : type;
}

const Type* Generator::draw_function_type(const Type* result, Context needs) {
  const std::size_t arity = words_.unary ? 1 : draw_count({0U, 1U, 1U, 1U, 1U, 2U, 2U, 3U}, 8);
  std::array<const Type*, most_parts> parts{};
  for (std::size_t i = 0; i < arity; ++i) {
    parts[i] = choices_.one_in(8) ? make_type(Sort::function, {main_, main_}, needs) : draw_data_type();
  }
  parts[arity] = result;
  return make_type(Sort::function, {parts.data(), arity + 1}, needs);
}

/// Implementations often treat the first few operands apart from the rest.
std::size_t Generator::draw_count(std::initializer_list<unsigned> usual, unsigned most) {
  return choices_.percent(width_) ? choices_.between(4, most) : choices_.among(usual);
}

/// Whether two values of the type can be joined into one that shows both, and their order.
bool Generator::is_mixable(const Type* type) const {
  switch (type->sort) {
    case Sort::integer: return true;
    case Sort::string: return words_.has(DataKind::string) && has(string_append);
    case Sort::any: return has_lists();
    case Sort::list: return has_lists() && has(append);
    case Sort::boolean:
    case Sort::symbol:
    case Sort::pair:
    case Sort::function:
    case Sort::subcont:
    case Sort::stream:
    case Sort::prompt:
    case Sort::never: return false;
  }
  no_other_case();
}

const Expr* Generator::mix_in_either_order(const Goal& goal, const Expr* one, const Expr* other) {
  return choices_.one_in(2) ? mix(goal, one, other) : mix(goal, other, one);
}

const Expr* Generator::mix(const Goal& goal, const Expr* first, const Expr* second) {
  switch (goal.type->sort) {
    case Sort::string: return syntax_.call(string_append, {first, second});
    case Sort::any: return syntax_.call(choices_.one_in(2) ? cons : list, {first, second});
    case Sort::list: return syntax_.call(append, {first, second});
    case Sort::integer:
    case Sort::boolean:
    case Sort::symbol:
    case Sort::pair:
    case Sort::function:
    case Sort::subcont:
    case Sort::stream:
    case Sort::prompt:
    case Sort::never: break;
  }
  if (has(Builtins{add, multiply}) && choices_.one_in(3)) {
    return syntax_.call(add, {syntax_.call(multiply, {syntax_.number(3), first}), second});
  }
  if (has(subtract) || has(add)) return syntax_.call(has(subtract) ? subtract : add, {first, second});
  return sequence(first, second);
}

/// Joins the values into one, in a single call if the type has a primitive that takes any number of operands.
const Expr* Generator::mix_all(const Goal& goal, Items<const Expr*> values) {
  const Sort sort = goal.type->sort;
  const Builtin joiner = sort == Sort::string ? string_append : sort == Sort::any ? list : subtract;
  if (values.size() > 2 && sort != Sort::list && has(joiner) && !words_.unary)
    return syntax_.call(joiner, values);
  const Expr* whole = values.back();
  for (std::size_t i = values.size() - 1; i-- > 0;) whole = mix(goal, values[i], whole);
  return whole;
}

const Expr* Generator::leaf(const Goal& goal) {
  if (goal.type->sort == Sort::any && has(make_void) && choices_.one_in(40))
    return syntax_.call(make_void, {});
  const auto is_fit = [](const Variable& variable, const Goal& place) {
    return fits(variable.type, place.type);
  };
  const Variable* const variable =
      choices_.percent(is_data(goal.type) ? 45 : 75) ? find_variable(goal, is_fit) : nullptr;
  return variable != nullptr ? variable->reference : constant(goal);
}

const Expr* Generator::noisy_leaf(const Goal& goal) {
  const Expr* const noise = syntax_.call(display, {syntax_.number(choices_.below(10))});
  return sequence(noise, leaf(goal));
}

const Expr* Generator::constant(const Goal& goal) {
  const Type* const type = goal.type;
  switch (type->sort) {
    case Sort::boolean: return syntax_.literal(boolean(choices_.one_in(2)));
    case Sort::string: return syntax_.literal(draw_string(choices_));
    case Sort::symbol: return syntax_.literal(draw_symbol(choices_));
    case Sort::any:
      return syntax_.literal(draw_datum(arena_, choices_, words_.data - Data{DataKind::large_integer}));
    case Sort::list: {
      Value items = null_value;
      for (unsigned count = is_plain(type->first()) ? choices_.below(3) : 0; count > 0; --count) {
        items = pair(arena_, constant(goal.of(type->first()))->literal, items);
      }
      return syntax_.literal(items);
    }
    case Sort::pair: return syntax_.call(cons, {leaf(goal.of(type->first())), leaf(goal.of(type->last()))});
    case Sort::stream: return syntax_.call(list, {leaf(goal.of(type->first()))});
    case Sort::prompt: return syntax_.form(Form::new_prompt, {});
    case Sort::function: {
      const Expr* const builtin = builtin_of(type);
      return builtin != nullptr ? builtin : lambda(goal.sized(2));
    }
    // Zero would hide a frame that is lost.
    case Sort::integer:
    case Sort::subcont:
    case Sort::never:
      return syntax_.number(choices_.one_in(8) ? std::int64_t{choices_.below(120)} - 20
                                               : choices_.between(1, 9));
  }
  no_other_case();
}

/// A primitive of this function type, or null. Half of the time it gives null without looking.
const Expr* Generator::builtin_of(const Type* type) {
  if (!has(Form::builtin) || type->arity() == 0 || choices_.one_in(2)) return nullptr;
  const Type* const operand = type->first();
  const auto typed_as = [&](Builtin builtin, Items<const Type*> parts) {
    const Type actual{Sort::function, parts};
    return has(builtin) && fits(&actual, type) ? syntax_.builtin(builtin) : nullptr;
  };
  if (type->arity() == 1 && operand->sort == Sort::list) return typed_as(reverse, {operand, operand});
  if (type->arity() == 1) return typed_as(choices_.among({add1, sub1}), {&integer_type, &integer_type});
  if (type->last()->sort == Sort::any)
    return typed_as(choices_.among({cons, list}), {&any_type, &any_type, &any_type});
  if (operand->sort == Sort::string) return typed_as(string_append, {operand, operand, operand});
  return typed_as(choices_.among({add, subtract}), {&integer_type, &integer_type, &integer_type});
}

/// The form that makes a value of the goal's type.
const Expr* Generator::construct(const Goal& goal) {
  const Type* const type = goal.type;
  const std::size_t count =
      std::min<std::size_t>(draw_count({1U, 2U, 2U, 2U, 2U, 2U, 3U, 3U, 4U}, most_parts),
                            static_cast<std::size_t>(std::max(goal.size - 1, 1)));
  const auto several = [&](Builtin builtin, const Type* operand) {
    std::array<const Type*, most_parts> operands{};
    operands.fill(operand);
    return operation(builtin, goal, {operands.data(), count});
  };
  switch (type->sort) {
    case Sort::integer:
      return count > 2 && !words_.unary ? several(choices_.among({add, subtract, subtract}), type)
                                        : arithmetic(goal);
    case Sort::boolean: return predicate(goal);
    case Sort::string:
      return count == 1     ? operation(number_to_string, goal, {&integer_type})
             : words_.unary ? operation(string_append, goal, {type, type})
                            : several(string_append, type);
    case Sort::any: return count == 2 && choices_.one_in(2) ? several(cons, type) : several(list, type);
    case Sort::list:
      switch (choices_.below(8)) {
        case 0: return operation(reverse, goal, {type});
        case 1:
        case 2: return operation(append, goal, {type, type});
        case 3: return several(list, type->first());
        default: return operation(cons, goal, {type->first(), type});
      }
    case Sort::pair: return operation(cons, goal, type->parts);
    case Sort::stream:
      return choices_.one_in(6) ? operation(cons, goal, type->parts) : operation(list, goal, {type->first()});
    case Sort::function: return may_repeat(goal) && may_enter(goal, type->needs) ? lambda(goal) : nullptr;
    case Sort::symbol:
    case Sort::subcont:
    case Sort::prompt:
    case Sort::never: return nullptr;
  }
  no_other_case();
}

/// Only small constants multiply, so that a run stays far from overflow.
const Expr* Generator::arithmetic(const Goal& goal) {
  const Type* const type = goal.type;
  const std::uint32_t roll = choices_.below(32);
  if (roll < 4 || goal.size < 3 || (words_.unary && !has(add) && !has(subtract)))
    return operation(choices_.among({add1, add1, sub1, words_.unary ? add1 : subtract}), goal, {type});
  if (roll < 9 && has(multiply)) {
    const Expr* const factor =
        syntax_.number(choices_.percent(waste_) ? choices_.below(2) : choices_.among({2U, 2U, 3U, 5U}));
    const Expr* const other = expr(goal.less(2));
    return choices_.one_in(2) ? syntax_.call(multiply, {factor, other})
                              : syntax_.call(multiply, {other, factor});
  }
  // These builtins lose information about their operand, so they are used only where there are no duties.
  if (roll == 9 && goal.duties.empty() && goal.size < 8) {
    const Builtin which = choices_.among({quotient, remainder, length});
    if (which == length)
      return has_lists() ? operation(length, goal, {make_type(Sort::list, {main_})}) : nullptr;
    return has(which) ? syntax_.call(which, {expr(goal.less(2)), syntax_.number(choices_.between(2, 7))})
                      : nullptr;
  }
  return operation(roll < 16 ? add : subtract, goal, {type, type});
}

const Expr* Generator::predicate(const Goal& goal) {
  const Type* const type = goal.type;
  switch (choices_.below(10)) {
    case 0: return operation(logical_not, goal, {type});
    case 1: return operation(is_zero, goal, {&integer_type});
    case 2: return operation(choices_.among({is_null, is_pair}), goal, {main_});
    case 3: return operation(is_equal, goal, {main_, main_});
    case 4:
      return words_.has(DataKind::symbol) ? operation(is_eq, goal, {&symbol_type, &symbol_type}) : nullptr;
    case 5:
    case 6: {
      const Form form = choices_.among({Form::logical_and, Form::logical_or});
      if (!has(form) || must_answer(goal)) return nullptr;
      const Parts parts = split(goal.less(1), 2);
      return syntax_.form(form, {expr(parts[0]), expr(parts[1])});
    }
    default: return operation(choices_.among(comparisons), goal, {&integer_type, &integer_type});
  }
}

/// A branch on two integers, which have the duties.
const Expr* Generator::comparison(const Goal& goal) {
  if (!has(Form::if_then) || !words_.has(DataKind::boolean) || goal.size < 7 || must_answer(goal))
    return nullptr;
  const Expr* const test =
      operation(choices_.among(comparisons), goal.less(3), {&integer_type, &integer_type});
  return test != nullptr ? decide(test, goal.idle().sized(1)) : nullptr;
}

/// (car (cons e lost)) or (cdr (cons lost e)): the lost part's value is of no use, but its effects are.
const Expr* Generator::projection(const Goal& goal) {
  if (!has_lists() || !has(Builtins{car, cdr}) || goal.size < 5) return nullptr;
  const bool is_first = choices_.one_in(2);
  const Expr* const both =
      operation(cons, goal.less(1), {is_first ? goal.type : main_, is_first ? main_ : goal.type});
  return syntax_.call(is_first ? car : cdr, {both});
}

const Expr* Generator::operation(Builtin builtin, const Goal& goal, Items<const Type*> operands) {
  if (!has(builtin)) return nullptr;
  const Parts parts = split(goal.less(1), operands.size());
  std::array<const Expr*, most_parts> made{};
  for (std::size_t i = 0; i < operands.size(); ++i) made[i] = expr(parts[i].of(operands[i]));
  return syntax_.call(builtin, {made.data(), operands.size()});
}

}  // namespace lockstep::typed
