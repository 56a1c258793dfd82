#include <algorithm>
#include <optional>

#include "generators/bindings.hpp"
#include "generators/reducers/reducer.hpp"
#include "language/syntax_builder.hpp"
#include "language/value.hpp"
#include "support/deep_recursion.hpp"

// These steps need not keep the meaning of a program, since each candidate is tested for the failure.

namespace lockstep {
namespace {

/// A `let` that binds nothing is its body.
const Expr* tidy(const Expr* expr) { return is_let(*expr) && expr->names.empty() ? &expr->last() : expr; }

const Expr* let(const Syntax& syntax, std::span<const Name> names, std::span<const Expr* const> values,
                const Expr& body) {
  std::vector<const Expr*> children(values.begin(), values.end());
  children.push_back(&body);
  return tidy(syntax.form(Form::let, names, children));
}

bool is_redex(const Expr& expr) {
  return expr.form == Form::call && expr.child(0).form == Form::lambda &&
         expr.child(0).names.size() + 1 == expr.children.size();
}

const Expr* redex_as_let(const Syntax& syntax, const Expr& redex) {
  return let(syntax, redex.child(0).names, redex.children.subspan(1), redex.child(0).last());
}

/// Turns into `let` the redexes that inlining a lambda has made, so that the whole step can be smaller.
const Expr* contract(const Syntax& syntax, const Expr& expr, const Expr& lambda) {
  if (stack_is_low()) return on_fresh_stack([&] { return contract(syntax, expr, lambda); });
  if (&expr == &lambda || expr.children.empty()) return &expr;
  std::vector<const Expr*> children;
  children.reserve(expr.children.size());
  for (const Expr* child : expr.children) children.push_back(contract(syntax, *child, lambda));
  const Expr* const rebuilt = syntax.rebuild(expr, expr.names, children);
  if (!is_redex(*rebuilt) || children[0] != &lambda) return rebuilt;
  if (children.size() != 2 || children[1]->size > 1) return redex_as_let(syntax, *rebuilt);
  return substitute(syntax, lambda.last(), lambda.name(), *children[1]);
}

/// (let ((x e)) b) → b[e/x], and the same for a definition.
struct InlineBinding : Reducer {
  void reduce(const Site& site, Offers& offer) const override {
    const Expr& expr = site.expr;
    for (std::size_t i = 0; i + 1 < expr.children.size(); ++i) {
      if (is_let(expr)) offer([&] { return inlined(site, i, expr.names[i], expr.child(i)); });
      if (expr.child(i).form == Form::define) {
        offer([&] { return inlined(site, i, expr.child(i).name(), expr.child(i).last()); });
      }
    }
  }

  static const Expr* inlined(const Site& site, std::size_t index, Name name, const Expr& value) {
    const Expr& expr = site.expr;
    const Expr* const rest =
        site.syntax.rebuild(expr, without(expr.names, index), without(expr.children, index));
    const Expr* const result = substitute(site.syntax, *tidy(rest), name, value);
    // Copies share their nodes here, but would be walked one by one.
    if (result->size > 2 * std::size_t{expr.size}) return nullptr;
    return value.form == Form::lambda ? contract(site.syntax, *result, value) : result;
  }
};

/// ((lambda (x) b) e) → (let ((x e)) b), and a loop → its first round.
struct ReduceRedex : Reducer {
  void reduce(const Site& site, Offers& offer) const override {
    const Expr& expr = site.expr;
    if (is_redex(expr)) offer([&] { return redex_as_let(site.syntax, expr); });
    if (expr.form == Form::named_let) {
      offer([&] { return tidy(site.syntax.form(Form::let, expr.names.subspan(1), expr.children)); });
    }
    const bool iterates = expr.form == Form::builtin_call && expr.children.size() == 2 &&
                          (expr.builtin == Builtin::map || expr.builtin == Builtin::for_each);
    if (iterates) {
      const Expr& items = expr.last();
      offer([&] { return site.syntax.form(Form::call, {&expr.child(0), site.syntax.number(0)}); });
      offer([&] { return site.syntax.form(Form::call, {&expr.child(0), &items}); });
    }
  }
};

/// A primitive on literals → its result.
struct FoldConstants : Reducer {
  void reduce(const Site& site, Offers& offer) const override {
    const Expr& expr = site.expr;
    const auto is_literal = [](const Expr* child) { return child->form == Form::literal; };
    if (expr.form != Form::builtin_call || expr.children.empty()) return;
    if (!std::ranges::all_of(expr.children, is_literal)) return;
    offer([&] {
      const Value result = fold(site.syntax.arena(), expr);
      return result != nullptr ? site.syntax.literal(result) : nullptr;
    });
  }

  static Value fold(Arena& arena, const Expr& call) {
    const Value first = call.child(0).literal;
    const Value last = call.last().literal;
    if (call.builtin == Builtin::list) {
      Value list = null_value;
      for (std::size_t i = call.children.size(); i-- > 0;) list = pair(arena, call.child(i).literal, list);
      return list;
    }
    if (call.builtin == Builtin::cons && (last->kind == Kind::pair || last->kind == Kind::null)) {
      return pair(arena, first, last);
    }
    if (first->kind == Kind::pair && call.builtin == Builtin::car) return as<Pair>(first).car;
    if (first->kind == Kind::pair && call.builtin == Builtin::cdr) return as<Pair>(first).cdr;
    if (first->kind != Kind::integer || last->kind != Kind::integer || call.children.size() > 2)
      return nullptr;
    const auto number = arithmetic(call.builtin, as<Integer>(first).number, as<Integer>(last).number);
    return number ? integer(arena, *number) : nullptr;
  }

  static std::optional<std::int64_t> arithmetic(Builtin builtin, std::int64_t a, std::int64_t b) {
    std::int64_t result = 0;
    bool fails = true;
    if (builtin == Builtin::add) fails = __builtin_add_overflow(a, b, &result);
    if (builtin == Builtin::subtract) fails = __builtin_sub_overflow(a, b, &result);
    if (builtin == Builtin::multiply) fails = __builtin_mul_overflow(a, b, &result);
    if (builtin == Builtin::add1) fails = __builtin_add_overflow(a, 1, &result);
    if (builtin == Builtin::sub1) fails = __builtin_sub_overflow(a, 1, &result);
    return fails ? std::nullopt : std::optional(result);
  }
};

/// Takes a parameter from a lambda or a loop, and the matching operand from each call of it. The last
/// parameter stays, since no reduction writes a call without operands.
struct DropParameter : Reducer {
  void reduce(const Site& site, Offers& offer) const override {
    const Expr& expr = site.expr;
    const Syntax& syntax = site.syntax;
    if (expr.form == Form::named_let) {
      const std::size_t arity = expr.names.size() - 1;
      for (std::size_t i = 0; arity > 1 && i < arity; ++i) {
        offer([&] {
          const Expr* const body = substitute(syntax, expr.last(), expr.names[i + 1], expr.child(i));
          const Expr* const loop =
              drop_operand(syntax, *syntax.with_child(expr, arity, body), expr.name(), arity, i);
          return syntax.rebuild(expr, without(expr.names, i + 1), without(loop->children, i));
        });
      }
    }
    for (std::size_t child = 0; child + 1 < expr.children.size(); ++child) {
      const Expr& item = expr.child(child);
      if (!is_let(expr) && item.form != Form::define) continue;
      const Expr& lambda = is_let(expr) ? item : item.last();
      const std::size_t arity = lambda.form == Form::lambda ? lambda.names.size() : 0;
      for (std::size_t i = 0; arity > 1 && i < arity; ++i) {
        offer([&] {
          const Expr* narrow = syntax.rebuild(lambda, without(lambda.names, i), lambda.children);
          if (!is_let(expr)) narrow = syntax.with_child(item, 0, narrow);
          const Name name = is_let(expr) ? expr.names[child] : item.name();
          return drop_operand(syntax, *syntax.with_child(expr, child, narrow), name, arity, i);
        });
      }
    }
  }

  static const Expr* drop_operand(const Syntax& syntax, const Expr& expr, Name callee, std::size_t arity,
                                  std::size_t index) {
    if (stack_is_low())
      return on_fresh_stack([&] { return drop_operand(syntax, expr, callee, arity, index); });
    if (expr.children.empty()) return &expr;
    const bool calls_it = expr.form == Form::call && expr.children.size() == arity + 1 &&
                          expr.child(0).form == Form::variable && expr.child(0).name() == callee;
    std::vector<const Expr*> children;
    for (std::size_t i = 0; i < expr.children.size(); ++i) {
      if (!calls_it || i != index + 1)
        children.push_back(drop_operand(syntax, expr.child(i), callee, arity, index));
    }
    return syntax.rebuild(expr, expr.names, children);
  }
};

}  // namespace

std::span<const Reducer* const> evaluating_reducers() {
  return list_of_reducers<ReduceRedex, InlineBinding, DropParameter, FoldConstants>();
}

}  // namespace lockstep
