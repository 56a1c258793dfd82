#include "adapters/supplied_library.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "language/library.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {
namespace {

using ExprList = std::vector<const Expr*>;
using NameOfBuiltin = std::array<Name, enum_size<Builtin>>;

/// The function's definition, with its named let rewritten if the vocabulary lacks that form.
const Expr* definition_in(const Syntax& syntax, Builtin function, const Vocabulary& vocabulary) {
  const Expr& definition = library_definition(function);
  const Expr& loop = definition.last();
  if (loop.form != Form::named_let || vocabulary.has(Form::named_let)) return &definition;
  const Expr* const procedure = syntax.form(Form::lambda, loop.names.subspan(1), {&loop.last()});
  ExprList call{syntax.variable(loop.name())};
  call.insert(call.end(), loop.children.begin(), loop.children.end() - 1);
  const Expr* const start = syntax.form(Form::call, call);
  return syntax.with_child(
      definition, 0,
      vocabulary.has(Form::letrec)
          ? syntax.form(Form::letrec, {loop.name()}, {procedure, start})
          : syntax.form(Form::body, {syntax.form(Form::define, {loop.name()}, {procedure}), start}));
}

Builtins builtins_in(const Expr& expr) {
  if (stack_is_low()) return on_fresh_stack([&] { return builtins_in(expr); });
  Builtins found = has_builtin(expr) ? Builtins{expr.builtin} : Builtins{};
  for (const Expr* child : expr.children) found = found | builtins_in(*child);
  return found;
}

bool has_name(const Expr& expr, Name name) {
  if (stack_is_low()) return on_fresh_stack([&] { return has_name(expr, name); });
  return std::ranges::find(expr.names, name) != expr.names.end() ||
         std::ranges::any_of(expr.children, [&](const Expr* child) { return has_name(*child, name); });
}

Name stand_in_for(Arena& arena, Builtin function, const Expr& program) {
  const std::string stem = "my-" + std::string(info(function).name);
  std::string text = stem;
  for (int number = 2; has_name(program, Name(text)); ++number) text = stem + "-" + std::to_string(number);
  return Name(arena.copy(text));
}

/// The expression with each builtin in `functions` replaced by its variable from `names`.
const Expr* with_variables_for(const Syntax& syntax, const Expr& expr, Builtins functions,
                               const NameOfBuiltin& names) {
  if (stack_is_low())
    return on_fresh_stack([&] { return with_variables_for(syntax, expr, functions, names); });
  ExprList children;
  children.reserve(expr.children.size() + 1);
  for (const Expr* child : expr.children)
    children.push_back(with_variables_for(syntax, *child, functions, names));
  if (!has_builtin(expr) || !functions.has(expr.builtin)) return syntax.rebuild(expr, expr.names, children);
  const Expr* const variable = syntax.variable(names[index_of(expr.builtin)]);
  if (expr.form == Form::builtin) return variable;
  children.insert(children.begin(), variable);
  return syntax.form(Form::call, children);
}

}  // namespace

const Expr* with_library_supplied(const Syntax& syntax, const Expr& program, Builtins supplied,
                                  const Vocabulary& vocabulary, SuppliedNames naming) {
  const Builtins needed = supplied.empty() ? supplied : supplied & builtins_in(program);
  if (needed.empty()) return &program;
  NameOfBuiltin name_of_builtin;
  std::vector<Name> names;
  ExprList items;
  for (unsigned i = 0; i < needed.size(); ++i) {
    const Builtin function = needed[i];
    names.push_back(naming == SuppliedNames::own ? Name(info(function).name)
                                                 : stand_in_for(syntax.arena(), function, program));
    name_of_builtin[index_of(function)] = names.back();
    items.push_back(definition_in(syntax, function, vocabulary));
  }
  const Expr* const rest = with_variables_for(syntax, program, needed, name_of_builtin);
  if (!vocabulary.has(Form::define)) {
    items.push_back(rest);
    return syntax.form(Form::let, names, items);
  }
  for (std::size_t i = 0; i < items.size(); ++i) items[i] = syntax.form(Form::define, {names[i]}, {items[i]});
  if (rest->form == Form::body) {
    items.insert(items.end(), rest->children.begin(), rest->children.end());
  } else {
    items.push_back(rest);
  }
  return syntax.form(Form::body, items);
}

bool can_supply(Builtin function, const Vocabulary& vocabulary) {
  Arena arena;
  return (vocabulary.has(Form::define) || vocabulary.has(Form::let)) &&
         vocabulary.allows(*definition_in(Syntax(arena), function, vocabulary));
}

}  // namespace lockstep
