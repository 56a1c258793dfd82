#include "adapters/evaluation_order.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "language/scope.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {
namespace {

using ExprList = std::vector<const Expr*>;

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
    switch (info(expr.form).evaluation) {
      case Evaluation::nothing:
      case Evaluation::own: return syntax_.rebuild(expr, expr.names, children);
      case Evaluation::operands: return in_order(expr, children, children.size());
      case Evaluation::operands_then_body: return in_order(expr, children, children.size() - 1);
      case Evaluation::definitions_then_body: return as_definitions(expr, children);
    }
    no_other_case();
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

  /// Whether the expression has no effect, and gives the same value whenever it is evaluated.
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

  /// Rebuilds `model` with the non-inert ones of its first `count` children bound to
  /// temporaries, left to right.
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

  /// Rewrites a `letrec` as internal definitions, which are initialised one by one, in order. Scheme's
  /// `letrec` has no order, and assigns no variable until all the values are computed.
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

}  // namespace

const Expr* with_order_spelt_out(const Syntax& syntax, const Expr& program, const Vocabulary& vocabulary) {
  return OrderSpeller(syntax, vocabulary, program).spell(program);
}

}  // namespace lockstep
