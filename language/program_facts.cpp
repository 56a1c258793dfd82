#include "language/program_facts.hpp"

#include <algorithm>

#include "support/deep_recursion.hpp"

namespace lockstep {
namespace {

[[gnu::noinline]] void note_assignment(NameSet& assigned, const Name& name) {
  if (assigned.find(name) == nullptr) assigned.bind(name);
}

}  // namespace

[[gnu::flatten]] void ProgramFacts::visit(const Expr& expr) {
  if (stack_is_low()) return on_fresh_stack([&] { visit(expr); });
  features |= own_features(expr);
  levels = std::max<unsigned>(levels, expr.level);
  calls_with_nothing |= expr.form == Form::call && expr.children.size() == 1;
  if (expr.form == Form::set) note_assignment(assigned, expr.name());
  for (const Expr* child : expr.children) {
    if (child->form == Form::literal || child->form == Form::variable) {
      features |= own_features(*child);
    } else {
      visit(*child);
    }
  }
}

}  // namespace lockstep
