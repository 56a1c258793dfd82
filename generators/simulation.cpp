#include "generators/simulation.hpp"

#include "generators/bindings.hpp"
#include "language/parser.hpp"
#include "language/syntax_builder.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {
namespace {

/// `leave` hands a value to the nearest delimiter. The program stands in place of the parameter.
const Expr& simulator() {
  static const Program whole = parse_program(R"(
    (lambda (program)
      (let ((leave 0))
        (let ((delimit (lambda (thunk)
                         (call/cc (lambda (k)
                                    (let ((outer leave))
                                      (set! leave (lambda (v) (set! leave outer) (k v)))
                                      (let ((v (thunk 0))) (leave v))))))))
          (let ((grab (lambda (f)
                        (call/cc (lambda (k)
                                   (let ((v (f (lambda (v) (delimit (lambda (_) (k v)))))))
                                     (leave v)))))))
            (delimit (lambda (_) program)))))))");
  return whole.root().last();
}

const Expr* with_calls_for_control(const Syntax& syntax, const Expr& expr) {
  if (stack_is_low()) return on_fresh_stack([&] { return with_calls_for_control(syntax, expr); });
  if (expr.children.empty()) return &expr;
  const std::span<const Expr*> children = syntax.arena().array<const Expr*>(expr.children.size());
  for (std::size_t i = 0; i < children.size(); ++i)
    children[i] = with_calls_for_control(syntax, expr.child(i));
  if (expr.form != Form::reset && expr.form != Form::shift) return syntax.rebuild(expr, expr.names, children);
  const bool is_shift = expr.form == Form::shift;
  const Expr* const function = syntax.form(Form::lambda, {is_shift ? expr.name() : Name("_")}, children);
  return syntax.form(Form::call, {syntax.variable(Name(is_shift ? "grab" : "delimit")), function});
}

}  // namespace

bool can_simulate_shift(const Recipe& recipe) {
  constexpr std::uint32_t least_room = 20;
  const Vocabulary& words = recipe.vocabulary;
  return words.has(Builtin::call_cc) && !words.forms.meets(control_forms - Forms{Form::let_cc}) &&
         recipe.size >= simulator().size + least_room && words.allows(simulator());
}

const Expr* simulated_shift_program(Arena& arena, Choices& choices, const Recipe& recipe) {
  Recipe inner = recipe;
  inner.size -= simulator().size;
  Vocabulary& words = inner.vocabulary;
  words.forms = (words.forms - control_forms) | Forms{Form::reset, Form::shift};
  words.builtins = words.builtins - Builtins{Builtin::call_cc};
  const Syntax syntax(arena);
  const Expr* const program = with_calls_for_control(syntax, *typed_program(arena, choices, inner));
  return substitute(syntax, simulator(), Name("program"), *program);
}

}  // namespace lockstep
