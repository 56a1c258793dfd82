#pragma once

#include "language/dialect.hpp"
#include "language/lower.hpp"
#include "language/scope.hpp"

namespace lockstep {

/// What has to be known of the whole program before any of it is lowered.
struct ProgramFacts {
  Features features;
  unsigned levels = 0;
  bool calls_with_nothing = false;
  /// The assigned variables, by name and not by binding: a needless cell changes no outcome.
  NameSet assigned;

  void visit(const Expr& expr);

  /// A continuation may be called with nothing, and a λ may not. Only a tag tells the two apart.
  bool must_tag_continuations() const {
    return calls_with_nothing && features.meets(feature::shift | feature::control | feature::zero |
                                                feature::callcc | feature::handlers);
  }
};

/// `lower`, for a caller that has gathered the facts already.
Core lower_with(const ProgramFacts& facts, Arena& arena, const Expr& program,
                std::size_t longest_chain = usual_longest_chain);

}  // namespace lockstep
