#include "oracles/steps/difference.hpp"

#include <algorithm>

#include "language/printer.hpp"
#include "language/scope.hpp"
#include "language/syntax_builder.hpp"
#include "language/value.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep::steps {
namespace {

class TermComparison {
 public:
  /// After a difference: the way to it.
  Path path;

  bool are_same(const Expr& expected, const Expr& given) {
    if (stack_is_low()) return on_fresh_stack([&] { return are_same(expected, given); });
    if (!are_same_nodes(expected, given)) return false;
    const std::size_t depth = expected_binders_.size();
    if (expected.form == Form::lambda || expected.form == Form::shift) {
      expected_binders_.bind(expected.name(), depth);
      given_binders_.bind(given.name(), depth);
    }
    for (std::size_t i = 0; i < expected.children.size(); ++i) {
      path.push_back(i);
      if (!are_same(expected.child(i), given.child(i))) return false;
      path.pop_back();
    }
    expected_binders_.truncate(depth);
    given_binders_.truncate(depth);
    return true;
  }

 private:
  bool are_same_nodes(const Expr& a, const Expr& b) const {
    if (a.form != b.form || a.names.size() != b.names.size() || a.children.size() != b.children.size())
      return false;
    if (a.form == Form::variable) return *expected_binders_.find(a.name()) == *given_binders_.find(b.name());
    if (a.form == Form::literal) return a.literal->kind == b.literal->kind && same_atom(a.literal, b.literal);
    if (a.form == Form::reset || a.form == Form::shift) return a.level == b.level;
    return a.form != Form::builtin_call || a.builtin == b.builtin;
  }

  /// Each variable in scope, with the number of binders outside its own.
  Scope<std::size_t> expected_binders_;
  Scope<std::size_t> given_binders_;
};

}  // namespace

std::optional<Path> first_difference(const Expr& expected, const Expr& given) {
  TermComparison comparison;
  return comparison.are_same(expected, given) ? std::nullopt : std::optional(std::move(comparison.path));
}

Snapshot::Item marked_at(const Expr& term, const Path& path) {
  std::vector<const Expr*> way{&term};
  for (const std::size_t index : path) way.push_back(way.back()->children[index]);
  // Printed with a stand-in for the node, the text is the same up to the node's place.
  Arena arena;
  const Syntax syntax(arena);
  const Expr* altered = syntax.variable(Name("%here"));
  for (std::size_t i = path.size(); i-- > 0;) altered = syntax.with_child(*way[i], path[i], altered);
  const std::string text = print(term);
  const std::string other = print(*altered);
  const auto begin = static_cast<std::size_t>(std::ranges::mismatch(text, other).in1 - text.begin());
  return {text, begin, std::min(text.size(), begin + print(*way.back()).size())};
}

}  // namespace lockstep::steps
