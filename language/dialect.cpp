#include "language/dialect.hpp"

#include <array>
#include <vector>

#include "language/builtins.hpp"
#include "language/forms.hpp"
#include "language/value.hpp"
#include "support/deep_recursion.hpp"
#include "support/spelling.hpp"

namespace lockstep {
namespace {

constexpr auto dialect_table = [] {
  using namespace feature;
  constexpr Features scheme = general | ordinary;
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
      {Dialect::mixed, "mixed", first_features, "forms of several dialects in one program"},
      {Dialect::winds, "winds", scheme | callcc | winds, "callcc, with dynamic-wind"},
      {Dialect::parameters, "parameters", scheme | callcc | parameters,
       "callcc, with make-parameter and parameterize"},
      {Dialect::values, "values", scheme | callcc | values,
       "callcc, with values, call-with-values and let-values"},
      {Dialect::raise, "raise", scheme | callcc | feature::raise,
       "callcc, with the exceptions of R7RS: raise, handlers and guard"},
      {Dialect::marks, "marks", scheme | callcc | marks, "callcc, with continuation marks"},
      {Dialect::tags, "tags", scheme | tags,
       "prompt tags, aborts and composable continuations, as in SRFI 226"},
      {Dialect::handlers, "handlers", general | exceptions | handlers,
       "exceptions, with effect handlers, discontinue and try-finally"},
  });
}();

static_assert(has_row_for_each(dialect_table, &DialectInfo::dialect),
              "each dialect needs its row, in the order of Dialect");

bool holds_vector_or_character(Value datum) {
  if (stack_is_low()) return on_fresh_stack([=] { return holds_vector_or_character(datum); });
  for (; datum->kind == Kind::pair; datum = as<Pair>(datum).cdr) {
    if (holds_vector_or_character(as<Pair>(datum).car)) return true;
  }
  return datum->kind == Kind::vector || datum->kind == Kind::character;
}

/// The default tag is that of `reset`, and is also what a missing tag means.
bool may_use_default_tag(const Expr& expr) {
  if (expr.builtin == Builtin::default_tag) return true;
  return (expr.builtin == Builtin::call_with_prompt || expr.builtin == Builtin::call_with_composable) &&
         expr.children.size() < 2;
}

Features of_builtin(const Expr& expr) {
  if (expr.builtin == Builtin::subtract && expr.children.size() == 2) return {};
  return feature::general | info(expr.builtin).feature |
         (may_use_default_tag(expr) ? feature::shift : Features{});
}

[[gnu::noinline]] Features of_other_literal(Value datum) {
  return feature::general | (holds_vector_or_character(datum) ? feature::ordinary : Features{});
}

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
  if (expr.form == Form::literal)
    return expr.literal->kind == Kind::integer ? Features{} : of_other_literal(expr.literal);
  if (has_builtin(expr)) return of_builtin(expr);
  return feature::general | info(expr.form).feature | (expr.level > 1 ? feature::levels : Features{});
}

Features features_of(const Expr& program) {
  if (stack_is_low()) return on_fresh_stack([&] { return features_of(program); });
  Features features = own_features(program);
  for (const Expr* child : program.children) features |= features_of(*child);
  return features;
}

Dialect dialect_of(Features features) {
#pragma GCC unroll 32
  for (const DialectInfo& row : dialect_table) {
    if (features.within(row.features | feature::ordinary)) return row.dialect;
  }
  return Dialect::mixed;
}

}  // namespace lockstep
