#pragma once

#include <optional>
#include <vector>

#include "lockstep/fuzz/report.hpp"

namespace lockstep {

/// One program on every machine of a plan that can run it.
struct Comparison {
  Dialect dialect;
  std::vector<Answer> answers;
  std::optional<Finding> finding;

  /// Passed if some machine decided and no oracle objects. Undecided runs never count as agreeing.
  Status status() const;
};

/// Throws InputError if no machine can run the program.
Comparison compare(const Plan& plan, const Program& program);

}  // namespace lockstep
