#pragma once

#include <optional>
#include <vector>

#include "lockstep/findings/report.hpp"

namespace lockstep {

/// One program on every machine of a plan that can run it.
struct Comparison {
  Dialect dialect;
  std::vector<Answer> answers;
  std::optional<Finding> finding;
  /// Set if there is an outside implementation, whose answer comes last.
  std::optional<OutsideTally> outside;

  /// Passed if some machine decided and no oracle objects. Undecided runs never count as agreeing. With an
  /// outside implementation, both it and the reference must have decided.
  Status status() const;
};

/// Throws InputError if no machine can run the program, or the outside implementation lacks something in it.
Comparison compare(const Plan& plan, const Program& program);

}  // namespace lockstep
