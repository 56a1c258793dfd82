#include "fuzz/equiv/context.hpp"

#include <algorithm>
#include <vector>

#include "generators/bindings.hpp"
#include "language/syntax_builder.hpp"
#include "language/value.hpp"

// Contexts are small, so these walks need no guard on the depth of the stack.

namespace lockstep::equivalence {
namespace {

bool is_hole(const Expr& expr) {
  if (expr.form != Form::builtin_call || expr.builtin != Builtin::list || expr.children.empty()) return false;
  const Expr& first = expr.child(0);
  return first.form == Form::literal && first.literal->kind == Kind::symbol &&
         as<Text>(first.literal).text == hole_mark;
}

void collect_holes(const Expr& expr, std::vector<const Expr*>& holes) {
  if (is_hole(expr)) holes.push_back(&expr);
  for (const Expr* child : expr.children) collect_holes(*child, holes);
}

std::vector<const Expr*> holes_in(const Expr& program) {
  std::vector<const Expr*> holes;
  collect_holes(program, holes);
  return holes;
}

const Expr* fill(const Syntax& syntax, const Expr& expr, const Expr* filling) {
  if (is_hole(expr)) return filling;
  for (std::size_t i = 0; i < expr.children.size(); ++i) {
    const Expr* const child = fill(syntax, expr.child(i), filling);
    if (child != expr.children[i]) return syntax.with_child(expr, i, child);
  }
  return &expr;
}

bool has_name(const Expr& expr, const Name& name) {
  if (is_hole(expr)) return false;
  return std::ranges::count(expr.names, name) > 0 ||
         std::ranges::any_of(expr.children, [&](const Expr* child) { return has_name(*child, name); });
}

bool is_closed_value(const Expr& expr) {
  const bool is_value = expr.form == Form::lambda || expr.form == Form::literal || expr.form == Form::builtin;
  return is_value && survey(expr).well_formed;
}

struct Bindings {
  std::vector<Name> names;
  std::vector<const Expr*> values;

  const Expr* around(const Syntax& syntax, const Expr* body) && {
    if (names.empty()) return body;
    values.push_back(body);
    return syntax.form(Form::let, names, values);
  }
};

}  // namespace

bool is_context(const Expr& program, std::size_t variables) {
  const std::vector<const Expr*> holes = holes_in(program);
  return holes.size() == 1 && holes.front()->children.size() == variables + 1;
}

const Expr* plug(Arena& arena, const Expr& context, std::span<const Name> variables, const Expr& term) {
  const Syntax syntax(arena);
  const Expr& hole = *holes_in(context).front();
  const auto values = hole.children.subspan(1);
  Bindings outer;
  Bindings inner;
  for (std::size_t i = 0; i < variables.size(); ++i) {
    // A variable of the context that has the same name would capture this one, or be hidden by it.
    const bool can_move = is_closed_value(*values[i]) && !has_name(context, variables[i]);
    Bindings& place = can_move ? outer : inner;
    place.names.push_back(variables[i]);
    place.values.push_back(values[i]);
  }
  return std::move(outer).around(syntax, fill(syntax, context, std::move(inner).around(syntax, &term)));
}

}  // namespace lockstep::equivalence
