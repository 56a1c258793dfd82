#include <vector>

#include "language/syntax_builder.hpp"
#include "machines/faults/fault.hpp"
#include "support/deep_recursion.hpp"

// Each fault here lowers one form as if it were another. Every machine but `source` then makes the same
// mistake.

namespace lockstep {
namespace mislowering {
namespace {

/// What a node is taken for. Its children have been through this already.
using Mistake = const Expr* (*)(const Syntax&, const Expr&);

const Expr* mistaken(const Syntax& syntax, const Expr& expr, Mistake mistake) {
  if (stack_is_low()) return on_fresh_stack([&] { return mistaken(syntax, expr, mistake); });
  std::vector<const Expr*> children;
  children.reserve(expr.children.size());
  for (const Expr* child : expr.children) children.push_back(mistaken(syntax, *child, mistake));
  return mistake(syntax, *syntax.rebuild(expr, expr.names, children));
}

template <Mistake Made>
constexpr SharedCode with{.lowering = [](Arena& arena, const Expr& program) {
  return lower(arena, *mistaken(Syntax(arena), program, Made));
}};

template <Form Written, Form Taken>
const Expr* taken_for(const Syntax& syntax, const Expr& e) {
  return e.form == Written ? syntax.form(Taken, e.names, e.children) : &e;
}

const Expr* or_gives_true(const Syntax& syntax, const Expr& e) {
  if (e.form != Form::logical_or) return &e;
  return syntax.form(Form::if_then, {&e, syntax.literal(boolean(true)), syntax.literal(boolean(false))});
}

const Expr* set_does_nothing(const Syntax& syntax, const Expr& e) {
  return e.form == Form::set ? syntax.call(Builtin::make_void, e.children) : &e;
}

const Expr* handler_comes_first(const Syntax& syntax, const Expr& e) {
  constexpr Name handler("%handler");
  if (e.form != Form::try_catch) return &e;
  return syntax.form(Form::let, {handler}, {&e.last(), syntax.with_child(e, 1, syntax.variable(handler))});
}

const Expr* operands_from_the_right(const Syntax& syntax, const Expr& e) {
  constexpr Name second("%second");
  if (e.form != Form::builtin_call || e.children.size() != 2 || e.builtin == Builtin::subtract) return &e;
  return syntax.form(Form::let, {second}, {&e.last(), syntax.with_child(e, 1, syntax.variable(second))});
}

constexpr Fault list[] = {
    {.name = "lower/control-as-shift",
     .summary = "control is lowered as shift",
     .witness = "(list (control k (list (k 0))) (control j 1))",
     .shared = with<taken_for<Form::control, Form::shift>>},
    {.name = "lower/control0-as-shift0",
     .summary = "control0 is lowered as shift0",
     .witness = "(list (control0 k (k 0)) (control0 j 1))",
     .shared = with<taken_for<Form::control0, Form::shift0>>},
    {.name = "lower/push-delim-as-push",
     .summary = "push-delim-subcont is lowered as push-subcont",
     .witness = "(let ((p (new-prompt))) (push-prompt p (take-subcont p (lambda (k) (push-delim-subcont k "
                "(abort-to p 0))))))",
     .shared = with<taken_for<Form::push_delim_subcont, Form::push_subcont>>},
    {.name = "lower/unless-as-when",
     .summary = "unless is lowered as when",
     .witness = "(unless 0 0)",
     .shared = with<taken_for<Form::unless, Form::when>>},
    {.name = "lower/or-gives-true",
     .summary = "or gives #t in place of the first true value",
     .witness = "(or 0)",
     .shared = with<or_gives_true>},
    {.name = "lower/set-does-nothing",
     .summary = "set! evaluates its value and drops it",
     .witness = "(let ((x 0)) (set! x 1) x)",
     .shared = with<set_does_nothing>},
    {.name = "lower/handler-comes-first",
     .summary = "try evaluates its handler before its body",
     .witness = "(try a 0 (car 0))",
     .shared = with<handler_comes_first>},
    {.name = "lower/operands-from-the-right",
     .summary = "a builtin's two operands are evaluated from right to left",
     .witness = "(list (display 0) (display 1))",
     .shared = with<operands_from_the_right>},
};

}  // namespace
}  // namespace mislowering

extern constinit const FaultList lowering_faults = mislowering::list;

}  // namespace lockstep
