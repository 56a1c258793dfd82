#include <algorithm>

#include "generators/bindings.hpp"
#include "generators/typed/generator.hpp"
#include "language/syntax_builder.hpp"
#include "language/value.hpp"

namespace lockstep::typed {
namespace {

constexpr Builtins pair_primitives = {Builtin::cons, Builtin::car, Builtin::cdr};

/// The primitive that does the same, given a constant as its second operand.
constexpr Builtin long_form_of(Builtin builtin) {
  using enum Builtin;
  return builtin == add1 ? add : builtin == sub1 ? subtract : builtin == is_zero ? equal_numbers : builtin;
}

}  // namespace

using enum Builtin;

bool Generator::can_spell(Builtins builtins) const {
  for (unsigned i = 0; i < builtins.size(); ++i) {
    if (!has(builtins[i]) && !has(long_form_of(builtins[i]))) return false;
  }
  return true;
}

/// A call of `add1`, `sub1` or `zero?`; or of `car` or `cdr`, on what `spell_pair` made.
const Expr* Generator::spell(Builtin builtin, const Expr* operand) {
  if (pair_primitives.has(builtin) && !has(pair_primitives)) {
    const Expr* const part = syntax_.variable(Name(builtin == car ? "a" : "d"));
    const Expr* const selector =
        syntax_.form(Form::lambda, {Name("a")}, {syntax_.form(Form::lambda, {Name("d")}, {part})});
    return syntax_.form(Form::call, {operand, selector});
  }
  if (has(builtin)) return syntax_.call(builtin, {operand});
  return syntax_.call(long_form_of(builtin), {operand, syntax_.number(builtin == is_zero ? 0 : 1)});
}

/// A pair. If the vocabulary has no pairs, it is a function that computes both parts at each call, so the
/// parts must have no effects.
const Expr* Generator::spell_pair(const Expr* first, const Expr* second) {
  if (has(pair_primitives)) return syntax_.call(cons, {first, second});
  const Name selector("pick");
  const Expr* const half = syntax_.form(Form::call, {syntax_.variable(selector), first});
  return syntax_.form(Form::lambda, {selector}, {syntax_.form(Form::call, {half, second})});
}

bool Generator::can_loop() const {
  const bool can_tie =
      has(Form::named_let) || has(Form::letrec) || words_.forms.includes({Form::define, Form::let});
  return has(Form::if_then) && can_tie && !words_.unary;
}

/// A named let, or a recursive function, which may call itself by way of a second one.
const Expr* Generator::tie_loop(const Variable* loop, Items<const Variable*> parameters,
                                Items<const Expr*> values, const Expr* body) {
  const std::size_t count = parameters.size();
  std::array<Name, most_parts + 1> names = {loop->name()};
  std::array<const Expr*, most_parts + 2> children = {loop->reference};
  for (std::size_t i = 0; i < count; ++i) {
    names[i + 1] = parameters[i]->name();
    children[i + 1] = values[i];
  }
  const bool can_define = words_.forms.includes({Form::define, Form::let});
  if (has(Form::named_let) && (!(has(Form::letrec) || can_define) || choices_.percent(60))) {
    children[count + 1] = body;
    return syntax_.form(Form::named_let, {names.data(), count + 1}, {&children[1], count + 1});
  }
  const Expr* const start = syntax_.form(Form::call, {children.data(), count + 1});
  std::array defined = {loop->name(), Name("again")};
  std::array parts = {syntax_.form(Form::lambda, {&names[1], count}, {body}), start, start};
  const std::size_t functions = choices_.one_in(6) ? 2 : 1;
  if (functions == 2) {
    children[0] = syntax_.variable(defined[1]);
    for (std::size_t i = 0; i < count; ++i) children[i + 1] = parameters[i]->reference;
    parts[1] =
        std::exchange(parts[0], syntax_.form(Form::lambda, {&names[1], count},
                                             {syntax_.form(Form::call, {children.data(), count + 1})}));
  }
  if (has(Form::letrec) && (!can_define || choices_.one_in(2))) {
    return syntax_.form(Form::letrec, {defined.data(), functions}, {parts.data(), functions + 1});
  }
  for (std::size_t i = 0; i < functions; ++i) parts[i] = syntax_.form(Form::define, {defined[i]}, {parts[i]});
  return syntax_.form(Form::body, {parts.data(), functions + 1});
}

/// Binds in any of the ways that there are. No value may refer to the variables.
const Expr* Generator::bind(Items<const Variable*> variables, Items<const Expr*> values, const Expr* body,
                            bool may_be_reentered) {
  const std::size_t count = variables.size();
  std::array<Name, most_parts> names;
  std::array<const Expr*, most_parts + 1> children{};
  // Initialising a recursive binding twice is unspecified, so a value that might capture is
  // risked only now and then.
  const bool takes_risk = choices_.one_in(3);
  bool may_be_recursive = !may_be_reentered;
  for (std::size_t i = 0; i < count; ++i) {
    names[i] = variables[i]->name();
    may_be_recursive =
        may_be_recursive && !mentions(*values[i], names[0]) &&
        (takes_risk || Forms{Form::lambda, Form::literal, Form::new_prompt}.has(values[i]->form));
    children[i] = values[i];
  }
  children[count] = body;
  Form form = choices_.among({Form::let, Form::let, Form::let, Form::let_star, Form::call});
  if (may_be_recursive && choices_.one_in(3))
    form = choices_.among({Form::letrec, Form::define, Form::define});
  // The first variable may shadow one that a later value refers to.
  if (form == Form::let_star && count > 1 &&
      mentions(*syntax_.form(Form::begin, values.subspan(1)), names[0])) {
    form = Form::let;
  }
  if (!has(form) || !has(Form::let)) form = has(Form::let) ? Form::let : Form::call;

  if (form == Form::define) {
    for (std::size_t i = 0; i < count; ++i) children[i] = syntax_.form(Form::define, {names[i]}, {values[i]});
    return syntax_.form(Form::body, {children.data(), count + 1});
  }
  if (form != Form::call) return syntax_.form(form, {names.data(), count}, {children.data(), count + 1});
  if (words_.unary && count > 1)
    return bind(variables.first(1), values.first(1),
                bind(variables.subspan(1), values.subspan(1), body, true), true);
  children[0] = syntax_.form(Form::lambda, {names.data(), count}, {body});
  std::ranges::copy(values, children.begin() + 1);
  return syntax_.form(Form::call, {children.data(), count + 1});
}

const Expr* Generator::sequence(const Expr* first, const Expr* second) {
  if (!has(Form::begin)) {
    return syntax_.form(Form::call, {syntax_.form(Form::lambda, {Name("_")}, {second}), first});
  }
  const bool is_flat = (second->form == Form::begin || second->form == Form::body) &&
                       second->child(0).form != Form::define && second->children.size() < most_parts;
  if (!is_flat) return syntax_.form(choices_.one_in(4) ? Form::begin : Form::body, {first, second});
  std::array<const Expr*, most_parts> items = {first};
  std::ranges::copy(second->children, items.begin() + 1);
  return syntax_.form(second->form, {items.data(), second->children.size() + 1});
}

const Expr* Generator::choose(const Expr* test, const Expr* then, const Expr* otherwise) {
  return syntax_.form(has(Form::cond) && choices_.one_in(5) ? Form::cond : Form::if_then,
                      {test, then, otherwise});
}

/// A boolean in the test of any conditional, with two small arms of which the result or the output shows one.
const Expr* Generator::decide(const Expr* test, const Goal& arm) {
  const Expr* const then = expr(arm);
  const Expr* const otherwise = expr(arm);
  const Form form = choices_.among({Form::if_then, Form::if_then, Form::cond, Form::logical_and,
                                    Form::logical_or, Form::when, Form::unless});
  if (!has(form) || form == Form::if_then) return choose(test, then, otherwise);
  const Expr* const no = syntax_.literal(boolean(false));
  if (form == Form::cond) return syntax_.form(form, {no, constant(arm), test, then, otherwise});
  if (form == Form::when || form == Form::unless) {
    if (!has(display) || !is_data(arm.type)) return choose(test, then, otherwise);
    return sequence(syntax_.form(form, {test, syntax_.call(display, {then})}), otherwise);
  }
  const Expr* const neutral = form == Form::logical_or ? no : syntax_.literal(boolean(true));
  const Expr* const last = syntax_.literal(boolean(choices_.one_in(2)));
  const Expr* const joined =
      choices_.one_in(2) ? syntax_.form(form, {test, last}) : syntax_.form(form, {neutral, test, last});
  return choose(joined, then, otherwise);
}

}  // namespace lockstep::typed
