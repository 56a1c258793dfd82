#pragma once

#include <vector>

#include "machines/cps/terms.hpp"

namespace lockstep::cps {

/// What holds of the continuation names in a program that has not been stripped.
struct Judgment {
  /// Every variable is bound, each k stands where a continuation belongs, and nothing else does.
  bool is_well_scoped = true;
  /// The functions whose k is free in a trivial term of their body, innermost first.
  std::vector<const Function*> first_class;
  /// The number of functions whose k occurs only at the end of their body's chain. An
  /// unused k is in neither class.
  std::size_t second_class = 0;
  /// Each (λx.λk.e) t c and each (λv.e) t, outermost first.
  std::vector<const Serious*> redexes;
  /// The number of serious terms. If it passes the limit given, the rest of the judgment is incomplete.
  std::size_t size = 0;

  bool is_first_class(Term function) const;

  /// Every k is second class. Only a first-class k can end the chain of another, so none is left unused.
  bool is_2cont_valid() const { return is_well_scoped && first_class.empty(); }
};

Judgment judge(Term program, std::size_t most_serious_terms = SIZE_MAX);

}  // namespace lockstep::cps
