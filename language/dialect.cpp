#include "language/dialect.hpp"

#include <array>
#include <vector>

#include "language/builtins.hpp"
#include "language/forms.hpp"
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

static_assert(has_row_for_each(dialect_table, &DialectInfo::dialect),
              "each dialect needs its row, in the order of Dialect");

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
  const bool is_arithmetic =
      expr.form == Form::literal
          ? expr.literal->kind == Kind::integer
          : expr.form == Form::builtin_call && expr.builtin == Builtin::subtract && expr.children.size() == 2;
  if (is_arithmetic) return {};
  const Features own = has_builtin(expr) ? info(expr.builtin).feature : info(expr.form).feature;
  return feature::general | own | (expr.level > 1 ? feature::levels : Features{});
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
