#include "oracles/steps/reductions.hpp"

#include <algorithm>
#include <vector>

#include "generators/bindings.hpp"
#include "language/value.hpp"

namespace lockstep::steps {
namespace {

/// A form with a hole in place of one child.
struct Layer {
  const Expr* form;
  std::size_t hole;
};

/// The outermost layer first.
using Context = std::span<const Layer>;

const Expr* plug(const Syntax& syntax, Context context, const Expr* term) {
  for (std::size_t i = context.size(); i-- > 0;)
    term = syntax.with_child(*context[i].form, context[i].hole, term);
  return term;
}

/// E ::= □ | (E e) | (v E) | (op v… E e…) | (reset E). Gives what stands in the hole.
const Expr& decompose(const Expr& term, std::vector<Layer>& context) {
  for (const Expr* focus = &term;;) {
    if (!Forms{Form::call, Form::builtin_call, Form::reset}.has(focus->form)) return *focus;
    const auto next =
        std::ranges::find_if(focus->children, [](const Expr* child) { return !is_value(*child); });
    if (next == focus->children.end()) return *focus;
    context.push_back({focus, static_cast<std::size_t>(next - focus->children.begin())});
    focus = *next;
  }
}

std::optional<std::int64_t> result_of(const Expr& call) {
  if (std::ranges::any_of(call.children, [](const Expr* operand) { return operand->form != Form::literal; }))
    return std::nullopt;
  const std::int64_t left = as<Integer>(call.child(0).literal).number;
  const std::int64_t right = call.children.size() == 2 ? as<Integer>(call.child(1).literal).number : 1;
  std::int64_t result = 0;
  const bool overflows = call.builtin == Builtin::multiply ? __builtin_mul_overflow(left, right, &result)
                         : Builtins{Builtin::add, Builtin::add1}.has(call.builtin)
                             ? __builtin_add_overflow(left, right, &result)
                             : __builtin_sub_overflow(left, right, &result);
  return overflows ? std::nullopt : std::optional(result);
}

/// E[(resetⱼ C[(shiftᵢ k e)])] → E[(resetⱼ e{k := (lambda (x) (resetᵢ C[x]))})], where j ≥ i and every reset
/// in C is below i. The implicit delimiter is above them all.
const Expr* capture(const Syntax& syntax, Context context, const Expr& shift) {
  std::size_t outside = context.size();
  const auto delimits = [&](const Expr& form) {
    return form.form == Form::reset && form.level >= shift.level;
  };
  while (outside > 0 && !delimits(*context[outside - 1].form)) --outside;
  // C is closed and binds nothing round its hole, so any name will do.
  constexpr Name x("x");
  const Expr* const resumed = plug(syntax, context.subspan(outside), syntax.variable(x));
  const Expr* const k =
      syntax.form(Form::lambda, {x}, {syntax.form(Form::reset, {}, {resumed}, shift.level)});
  return plug(syntax, context.first(outside), substitute(syntax, shift.last(), shift.name(), *k));
}

}  // namespace

Vocabulary fragment_of(const Vocabulary& words) {
  using enum Form;
  return {.forms = words.forms & Forms{literal, variable, lambda, call, builtin_call, reset, shift},
          .builtins = words.builtins & Builtins{Builtin::add1, Builtin::sub1, Builtin::add, Builtin::subtract,
                                                Builtin::multiply},
          .data = words.data & Data{DataKind::large_integer},
          .levels = words.levels,
          .unary = true};
}

std::optional<Reduction> reduce(const Syntax& syntax, const Expr& term) {
  std::vector<Layer> context;
  const Expr& redex = decompose(term, context);
  if (redex.form == Form::shift) return Reduction{capture(syntax, context, redex), "shift"};
  // (reset v) → v
  if (redex.form == Form::reset) return Reduction{plug(syntax, context, &redex.last()), "reset"};
  // ((lambda (x) e) v) → e{x := v}
  if (redex.form == Form::call && redex.child(0).form == Form::lambda) {
    const Expr& function = redex.child(0);
    const Expr* const body = substitute(syntax, function.last(), function.name(), redex.child(1));
    return Reduction{plug(syntax, context, body), "beta"};
  }
  // (op n…) → m
  const std::optional<std::int64_t> result =
      redex.form == Form::builtin_call ? result_of(redex) : std::nullopt;
  if (result) return Reduction{plug(syntax, context, syntax.number(*result)), "primitive"};
  return std::nullopt;
}

}  // namespace lockstep::steps
