#include "language/forms.hpp"

#include "language/builtins.hpp"

namespace lockstep {

bool takes_body(const Expr& parent, std::size_t index) {
  const bool is_last = index + 1 == parent.children.size();
  switch (info(parent.form).children) {
    case Children::none:
    case Children::fixed:
    case Children::any_number: return false;
    case Children::body_last:
    case Children::bindings: return is_last;
    case Children::clauses: return is_last || index % 2 == 1;
  }
  no_other_case();
}

Expects expected_of(const Expr& parent, std::size_t index) {
  return (has_builtin(parent) ? info(parent.builtin).expects : info(parent.form).expects).at(index);
}

}  // namespace lockstep
