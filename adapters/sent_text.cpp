#include "adapters/sent_text.hpp"

#include <algorithm>
#include <vector>

#include "language/library.hpp"
#include "language/printer.hpp"
#include "language/scope.hpp"
#include "language/syntax_builder.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {
namespace {

using ExprList = std::vector<const Expr*>;

/// Rewrites a program so that it does not matter in what order operands and initial values are evaluated.
class OrderSpeller {
 public:
  OrderSpeller(const Syntax& syntax, const Vocabulary& vocabulary, const Expr& program)
      : syntax_(syntax), vocabulary_(vocabulary) {
    note_names(program);
  }

  const Expr* spell(const Expr& expr) {
    if (stack_is_low()) return on_fresh_stack([&] { return spell(expr); });
    if (expr.children.empty()) return &expr;
    ExprList children;
    children.reserve(expr.children.size());
    for (const Expr* child : expr.children) children.push_back(spell(*child));
    switch (expr.form) {
      case Form::call:
      case Form::builtin_call:
      case Form::abort_to:
      case Form::take_subcont: return in_order(expr, children, children.size());
      case Form::let:
      case Form::named_let: return in_order(expr, children, children.size() - 1);
      case Form::letrec: return as_definitions(expr, children);
      default: return syntax_.rebuild(expr, expr.names, children);
    }
  }

 private:
  void note_names(const Expr& expr) {
    if (stack_is_low()) return on_fresh_stack([&] { note_names(expr); });
    for (const Name& name : expr.names) {
      if (used_.find(name) == nullptr) used_.bind(name);
    }
    for (std::size_t i = 0; i < expr.names.size(); ++i) {
      const bool changes = expr.form == Form::set || expr.form == Form::define || expr.form == Form::letrec;
      if (changes && changing_.find(expr.names[i]) == nullptr) changing_.bind(expr.names[i]);
    }
    for (const Expr* child : expr.children) note_names(*child);
  }

  /// Whether it gives the same at any time, and does nothing else.
  bool is_inert(const Expr* expr) const {
    if (expr->form == Form::variable) return changing_.find(expr->name()) == nullptr;
    return expr->form == Form::literal || expr->form == Form::builtin || expr->form == Form::lambda;
  }

  Name fresh_name() {
    for (;;) {
      const Name name(syntax_.arena().copy("t" + std::to_string(++temporaries_)));
      if (used_.find(name) == nullptr) return name;
    }
  }

  /// Names those of the first `count` children that do something, one after another.
  const Expr* in_order(const Expr& model, ExprList& children, std::size_t count) {
    const std::span<const Expr*> operands = std::span(children).first(count);
    std::vector<Name> names;
    ExprList values;
    if (std::ranges::count_if(operands, [&](const Expr* operand) { return !is_inert(operand); }) > 1) {
      for (const Expr*& operand : operands) {
        if (is_inert(operand)) continue;
        names.push_back(fresh_name());
        values.push_back(std::exchange(operand, syntax_.variable(names.back())));
      }
    }
    const Expr* body = syntax_.rebuild(model, model.names, children);
    if (!names.empty() && vocabulary_.has(Form::let_star)) {
      values.push_back(body);
      return syntax_.form(Form::let_star, names, values);
    }
    for (std::size_t i = names.size(); i-- > 0;) {
      body = vocabulary_.has(Form::let)
                 ? syntax_.form(Form::let, {names[i]}, {values[i], body})
                 : syntax_.form(Form::call, {syntax_.form(Form::lambda, {names[i]}, {body}), values[i]});
    }
    return body;
  }

  /// Scheme's own `letrec` has no order, and gives no variable its value until it has all. Definitions do.
  const Expr* as_definitions(const Expr& letrec, const ExprList& children) {
    const bool only_lambdas =
        std::ranges::all_of(std::span(children).first(letrec.names.size()),
                            [](const Expr* value) { return value->form == Form::lambda; });
    if (only_lambdas || letrec.names.size() < 2) return syntax_.rebuild(letrec, letrec.names, children);
    if (!vocabulary_.has(Form::define) || !vocabulary_.has(Form::let))
      return syntax_.rebuild(letrec, letrec.names, children);
    ExprList items = children;
    for (std::size_t i = 0; i < letrec.names.size(); ++i)
      items[i] = syntax_.form(Form::define, {letrec.names[i]}, {children[i]});
    return syntax_.form(Form::let, {syntax_.form(Form::body, items)});
  }

  const Syntax& syntax_;
  const Vocabulary& vocabulary_;
  NameSet used_;
  /// The variables that are assigned, or may be read before they have a value.
  NameSet changing_;
  std::size_t temporaries_ = 0;
};

/// Each definition is a lambda around a named let, which not every implementation has.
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
  Builtins found =
      expr.form == Form::builtin || expr.form == Form::builtin_call ? Builtins{expr.builtin} : Builtins{};
  for (const Expr* child : expr.children) found = found | builtins_in(*child);
  return found;
}

/// The tree binds the names of builtins, so it is good for printing only.
const Expr* with_definitions(const Syntax& syntax, const Adapter& adapter, const Expr& program) {
  const Builtins needed = adapter.supplied.empty() ? Builtins{} : adapter.supplied & builtins_in(program);
  if (needed.empty()) return &program;
  std::vector<Name> names;
  ExprList items;
  for (unsigned i = 0; i < needed.size(); ++i) {
    names.emplace_back(info(needed[i]).name);
    items.push_back(definition_in(syntax, needed[i], adapter.vocabulary));
  }
  if (!adapter.vocabulary.has(Form::define)) {
    items.push_back(&program);
    return syntax.form(Form::let, names, items);
  }
  for (std::size_t i = 0; i < items.size(); ++i) items[i] = syntax.form(Form::define, {names[i]}, {items[i]});
  if (program.form == Form::body) {
    items.insert(items.end(), program.children.begin(), program.children.end());
  } else {
    items.push_back(&program);
  }
  return syntax.form(Form::body, items);
}

}  // namespace

std::string sent_text(const Adapter& adapter, const Expr& program) {
  Arena arena;
  const Syntax syntax(arena);
  const Expr* const ordered =
      adapter.is_left_to_right ? &program : OrderSpeller(syntax, adapter.vocabulary, program).spell(program);
  // The definitions have no call whose result depends on the order of its operands.
  return print(*with_definitions(syntax, adapter, *ordered));
}

bool can_supply(Builtin function, const Vocabulary& vocabulary) {
  Arena arena;
  return (vocabulary.has(Form::define) || vocabulary.has(Form::let)) &&
         vocabulary.allows(*definition_in(Syntax(arena), function, vocabulary));
}

}  // namespace lockstep
