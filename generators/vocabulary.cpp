#include "generators/vocabulary.hpp"

#include <algorithm>
#include <array>

#include "language/builtin_info.hpp"
#include "language/syntax_builder.hpp"
#include "language/value.hpp"
#include "support/deep_recursion.hpp"
#include "support/spelling.hpp"

namespace lockstep {
namespace {

/// A name that is no form's keyword and no builtin's, and all that goes with it.
struct Group {
  std::string_view name;
  Forms forms = {};
  Builtins builtins = {};
  Data data = {};
  bool levels = false;
};

using enum Builtin;

constexpr auto groups = std::to_array<Group>({
    {.name = "booleans",
     .forms = {Form::logical_and, Form::logical_or},
     .builtins = {equal_numbers, less, greater, less_or_equal, greater_or_equal, is_zero, logical_not, is_eq,
                  is_equal, is_null, is_pair},
     .data = {DataKind::boolean}},
    {.name = "strings", .builtins = {string_append, number_to_string}, .data = {DataKind::string}},
    {.name = "symbols", .data = {DataKind::symbol}},
    {.name = "lists",
     .builtins = {cons, car, cdr, list, is_null, is_pair, append, length, reverse, map, for_each},
     .data = {DataKind::list}},
    {.name = "large-integers", .data = {DataKind::large_integer}},
    {.name = "quote", .data = {DataKind::symbol, DataKind::list}},
    {.name = "named-let", .forms = {Form::named_let}},
    {.name = "letrec*", .forms = {Form::letrec}},
    {.name = "primitives-as-values", .forms = {Form::builtin}},
    {.name = "reset-level", .levels = true},
    {.name = "shift-level", .levels = true},
});

struct Family {
  Features feature;
  Forms forms;
};

constexpr auto families = std::to_array<Family>({
    {feature::shift, {Form::reset, Form::shift}},
    {feature::control, {Form::prompt, Form::control}},
    {feature::zero, {Form::reset0, Form::shift0, Form::prompt0, Form::control0}},
    {feature::callcc, {Form::let_cc}},
    {feature::exceptions, {Form::throw_to, Form::try_catch}},
    {feature::abortive, {Form::new_prompt, Form::push_prompt, Form::abort_to}},
    {feature::subconts, {Form::take_subcont, Form::push_subcont, Form::push_delim_subcont}},
});

bool holds_only(Value datum, Data data) {
  if (stack_is_low()) return on_fresh_stack([&] { return holds_only(datum, data); });
  for (; datum->kind == Kind::pair; datum = as<Pair>(datum).cdr) {
    if (!data.has(DataKind::list) || !holds_only(as<Pair>(datum).car, data)) return false;
  }
  constexpr std::int64_t large = std::int64_t{1} << 29;
  switch (datum->kind) {
    case Kind::boolean: return data.has(DataKind::boolean);
    case Kind::string: return data.has(DataKind::string);
    case Kind::symbol: return data.has(DataKind::symbol);
    case Kind::null: return data.has(DataKind::list);
    case Kind::integer: {
      const std::int64_t number = as<Integer>(datum).number;
      return data.has(DataKind::large_integer) || (-large <= number && number < large);
    }
    default: return true;
  }
}

}  // namespace

void Vocabulary::remove(std::string_view name) {
  Group gone{.name = name};
  for (const Group& group : groups) {
    if (group.name == name) gone = group;
  }
  for (std::size_t i = 0; i < form_count; ++i) {
    const auto form = static_cast<Form>(i);
    if (!name.empty() && keyword(form) == name) gone.forms = gone.forms | Forms{form};
  }
  if (const auto builtin = find_builtin(name)) gone.builtins = {*builtin};
  if (gone.forms.empty() && gone.builtins.empty() && gone.data.empty() && !gone.levels) {
    reject_name("form, primitive or kind of data", name, names());
  }
  forms = forms - gone.forms;
  builtins = builtins - gone.builtins;
  data = data - gone.data;
  levels = levels && !gone.levels;
}

std::vector<std::string_view> Vocabulary::names() {
  std::vector<std::string_view> all;
  for (std::size_t i = 0; i < form_count; ++i) {
    const std::string_view word = keyword(static_cast<Form>(i));
    if (!word.empty() && std::ranges::find(all, word) == all.end()) all.push_back(word);
  }
  for (const BuiltinInfo& builtin : source_builtins()) all.push_back(builtin.name);
  for (const Group& group : groups) all.push_back(group.name);
  return all;
}

Vocabulary Vocabulary::within(Features features) const {
  Vocabulary rest = *this;
  for (const Family& family : families) {
    if (!features.meets(family.feature)) rest.forms = rest.forms - family.forms;
  }
  if (!features.meets(feature::callcc)) rest.builtins = rest.builtins - Builtins{call_cc};
  rest.levels = levels && features.meets(feature::levels);
  return rest;
}

bool Vocabulary::allows_node(const Expr& expr) const {
  if (!has(expr.form) || (expr.level > 1 && !levels)) return false;
  if (expr.form == Form::literal) return holds_only(expr.literal, data);
  return (expr.form != Form::builtin && expr.form != Form::builtin_call) || has(expr.builtin);
}

bool Vocabulary::allows(const Expr& program) const {
  if (stack_is_low()) return on_fresh_stack([&] { return allows(program); });
  return allows_node(program) &&
         std::ranges::all_of(program.children, [&](const Expr* child) { return allows(*child); });
}

}  // namespace lockstep
