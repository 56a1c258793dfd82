#pragma once

#include "fuzz/findings/shrinker.hpp"
#include "oracles/harness.hpp"

namespace lockstep {

/// Asks of smaller programs whether the same oracle objects, on the same machines.
class SameFailure {
 public:
  SameFailure(const Plan& plan, const Program& program, Failure failure);

  /// The options refer to this object. Their clock is an estimate from counts, so a finding always shrinks
  /// the same way.
  ShrinkOptions shrink_options();

  /// The failure as this program shows it, or else the original.
  Failure failure_on(const Expr& program);

 private:
  bool is_shown_by(const Expr& candidate);

  Failure failure_;
  std::unique_ptr<Harness> harness_;
  bool may_resume_with_nothing_ = true;
  double estimated_seconds_ = 0;
};

}  // namespace lockstep
