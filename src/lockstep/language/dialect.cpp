#include "lockstep/language/dialect.hpp"

#include <array>
#include <vector>

#include "lockstep/support/deep_recursion.hpp"
#include "lockstep/support/spelling.hpp"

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
  using namespace feature;
  switch (expr.form) {
    case Form::literal: return expr.literal->kind == Kind::integer ? Features{} : general;
    case Form::builtin:
    case Form::builtin_call:
      if (expr.builtin == Builtin::subtract && expr.children.size() == 2) return {};
      return expr.builtin == Builtin::call_cc ? general | callcc : general;
    case Form::reset:
    case Form::shift: return expr.level > 1 ? general | shift | levels : general | shift;
    case Form::prompt:
    case Form::control: return general | control;
    case Form::reset0:
    case Form::shift0:
    case Form::prompt0:
    case Form::control0: return general | zero;
    case Form::let_cc: return general | callcc;
    case Form::throw_to:
    case Form::try_catch: return general | exceptions;
    case Form::new_prompt:
    case Form::push_prompt:
    case Form::abort_to: return general | abortive;
    case Form::take_subcont:
    case Form::push_subcont:
    case Form::push_delim_subcont: return general | subconts;
    default: return general;
  }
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
