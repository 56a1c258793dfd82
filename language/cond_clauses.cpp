#include "language/cond_clauses.hpp"

#include <cstddef>
#include <vector>

#include "language/syntax_builder.hpp"

namespace lockstep {
namespace {

bool is_bare(const CondClause& clause) { return clause.body == nullptr; }

/// Either every clause of the run is bare, or none is.
const Expr* join(Syntax syntax, std::span<const CondClause> run, const Expr* otherwise) {
  const bool is_or = !run.empty() && is_bare(run.front());
  std::vector<const Expr*> children;
  for (const CondClause& clause : run) {
    children.push_back(clause.test);
    if (!is_or) children.push_back(clause.body);
  }
  if (is_or && otherwise == nullptr) otherwise = syntax.call(Builtin::make_void, {});
  if (otherwise != nullptr) children.push_back(otherwise);
  return syntax.form(is_or ? Form::logical_or : Form::cond, children);
}

}  // namespace

const Expr* make_cond(Syntax syntax, std::span<const CondClause> clauses, const Expr* otherwise) {
  do {
    std::size_t first = clauses.size();
    while (first > 0 && is_bare(clauses[first - 1]) == is_bare(clauses.back())) --first;
    otherwise = join(syntax, clauses.subspan(first), otherwise);
    clauses = clauses.first(first);
  } while (!clauses.empty());
  return otherwise;
}

}  // namespace lockstep
