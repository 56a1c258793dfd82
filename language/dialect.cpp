#include "language/dialect.hpp"

#include <array>
#include <vector>

#include "support/deep_recursion.hpp"
#include "support/spelling.hpp"

namespace lockstep {
namespace {

constexpr auto dialect_table = [] {
  using namespace feature;
  return std::to_array<DialectInfo>({
      {Dialect::arith, "arith", {}, "integers and two-argument subtraction"},
      {Dialect::pure, "pure", general, "the language without control operators"},
      {Dialect::shift, "shift", general | shift, "reset and shift"},
      {Dialect::levels, "levels", general | shift | levels, "reset-level and shift-level, from 1 to 16"},
      {Dialect::callcc, "callcc", general | callcc, "call/cc and let/cc"},
      {Dialect::exceptions, "exceptions", general | exceptions, "try and throw"},
      {Dialect::abortive, "abortive", general | abortive, "new-prompt, push-prompt and abort-to"},
      {Dialect::prompts, "prompts", general | abortive | exceptions | subconts,
       "abortive and exceptions, with take-subcont, push-subcont and push-delim-subcont"},
      {Dialect::control, "control", general | shift | control, "shift, with prompt and control"},
      {Dialect::zero, "zero", general | zero, "reset0, shift0, prompt0 and control0"},
      {Dialect::mixed, "mixed",
       general | shift | levels | callcc | exceptions | abortive | subconts | control | zero,
       "forms of several dialects in one program"},
  });
}();

/// A table, since a jump on the form is seldom predicted, and every node of every program asks.
constexpr auto features_by_form = [] {
  std::array<Features, form_count> table;
  table.fill(feature::general);
  const auto give = [&](Features features, std::initializer_list<Form> forms) {
    for (const Form form : forms) table[static_cast<std::size_t>(form)] |= features;
  };
  give(feature::shift, {Form::reset, Form::shift});
  give(feature::control, {Form::prompt, Form::control});
  give(feature::zero, {Form::reset0, Form::shift0, Form::prompt0, Form::control0});
  give(feature::callcc, {Form::let_cc});
  give(feature::exceptions, {Form::throw_to, Form::try_catch});
  give(feature::abortive, {Form::new_prompt, Form::push_prompt, Form::abort_to});
  give(feature::subconts, {Form::take_subcont, Form::push_subcont, Form::push_delim_subcont});
  return table;
}();

}  // namespace

std::span<const DialectInfo> dialects() { return dialect_table; }

const DialectInfo& info(Dialect dialect) { return dialect_table[static_cast<std::size_t>(dialect)]; }

Dialect dialect_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const DialectInfo& row : dialect_table) {
    if (row.name == name) return row.dialect;
    names.push_back(row.name);
  }
  reject_name("dialect", name, names);
}

Features own_features(const Expr& expr) {
  const Features of_form = features_by_form[static_cast<std::size_t>(expr.form)];
  if (expr.form == Form::literal) return expr.literal->kind == Kind::integer ? Features{} : of_form;
  if (expr.level > 1) return of_form | feature::levels;
  if (expr.builtin != Builtin::subtract && expr.builtin != Builtin::call_cc) return of_form;
  if (expr.form != Form::builtin && expr.form != Form::builtin_call) return of_form;
  if (expr.builtin == Builtin::call_cc) return of_form | feature::callcc;
  return expr.children.size() == 2 ? Features{} : of_form;
}

Features features_of(const Expr& program) {
  if (stack_is_low()) return on_fresh_stack([&] { return features_of(program); });
  Features features = own_features(program);
  for (const Expr* child : program.children) features |= features_of(*child);
  return features;
}

Dialect dialect_of(Features features) {
  for (const DialectInfo& row : dialect_table) {
    if (features.within(row.features)) return row.dialect;
  }
  return Dialect::mixed;
}

}  // namespace lockstep
