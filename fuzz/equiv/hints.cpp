#include "fuzz/equiv/hints.hpp"

#include <algorithm>

#include "fuzz/equiv/context.hpp"
#include "language/printer.hpp"
#include "language/value.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep::equivalence {
namespace {

constexpr char any_value = 'v';

char wanted_by(Builtin builtin, std::size_t operand) {
  switch (builtin) {
    case Builtin::map:
    case Builtin::for_each: return operand == 0 ? '1' : 'd';
    case Builtin::call_cc: return '1';
    case Builtin::car:
    case Builtin::cdr:
    case Builtin::is_null:
    case Builtin::is_pair:
    case Builtin::append:
    case Builtin::length:
    case Builtin::reverse: return 'd';
    case Builtin::string_append: return 's';
    default: return builtin <= Builtin::sub1 || builtin == Builtin::number_to_string ? 'i' : any_value;
  }
}

char wanted_by(const Expr& parent, std::size_t child) {
  const std::size_t operands = parent.children.size() - 1;
  switch (parent.form) {
    case Form::builtin_call: return wanted_by(parent.builtin, child);
    case Form::call:
      return child == 0 ? static_cast<char>('0' + std::min<std::size_t>(operands, 9)) : any_value;
    case Form::if_then:
    case Form::when:
    case Form::unless: return child == 0 ? 'b' : any_value;
    case Form::try_catch: return child == 1 ? '1' : any_value;
    case Form::take_subcont: return child == 0 ? 'P' : '1';
    case Form::push_prompt:
    case Form::abort_to: return child == 0 ? 'P' : any_value;
    case Form::push_subcont:
    case Form::push_delim_subcont: return child == 0 ? 'S' : any_value;
    default: return any_value;
  }
}

void add_literal(Hints& hints, const Expr& literal) {
  constexpr std::size_t longest = 100;
  const std::string text = print(literal);
  if (text.size() > longest || text.find(hole_mark) != std::string::npos) return;
  hints.literals.push_back(text);
  if (literal.literal->kind != Kind::integer) return;
  const std::int64_t number = as<Integer>(literal.literal).number;
  if (number > INT64_MIN) hints.literals.push_back(std::to_string(number - 1));
  if (number < INT64_MAX) hints.literals.push_back(std::to_string(number + 1));
}

void gather(Hints& hints, const Expr& expr, std::span<const Name> variables) {
  if (stack_is_low()) return on_fresh_stack([&] { gather(hints, expr, variables); });
  if (expr.form == Form::literal) add_literal(hints, expr);
  if (expr.form == Form::throw_to || expr.form == Form::try_catch)
    hints.tags.emplace_back(expr.name().text());
  hints.top_level = std::clamp(expr.level + 1U, hints.top_level, highest_level);
  for (std::size_t i = 0; i < expr.children.size(); ++i) {
    const Expr& child = expr.child(i);
    gather(hints, child, variables);
    if (child.form != Form::variable || wanted_by(expr, i) == any_value) continue;
    const auto variable = std::ranges::find(variables, child.name());
    if (variable != variables.end()) hints.uses[variable - variables.begin()] += wanted_by(expr, i);
  }
}

}  // namespace

Hints hints_from(std::span<const Program> terms, std::span<const Name> variables) {
  Hints hints{.uses = std::vector<std::string>(variables.size())};
  for (const Program& term : terms) gather(hints, term.root(), variables);
  return hints;
}

}  // namespace lockstep::equivalence
