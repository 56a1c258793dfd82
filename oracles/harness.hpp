#pragma once

#include <span>
#include <vector>

#include "oracles/plan.hpp"
#include "oracles/tally.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {

/// Puts programs through a plan, one after another, and counts what it checked. For one thread.
class Harness {
 public:
  explicit Harness(Plan plan);

  /// Runs the machines and asks every oracle that applies. The result, in the order of the oracles, and
  /// `runs` are valid until the next call.
  std::span<const Failure> test(const Expr& program);

  /// The same, at the segment size for this program number, if the plan varies it.
  std::span<const Failure> test(const Expr& program, std::uint64_t number);

  /// The same, at each segment size until one fails, if the plan varies it. The program is counted once.
  std::span<const Failure> test_every_way(const Expr& program);

  std::span<const Run> runs() const { return trial_.runs(); }
  Trial& trial() { return trial_; }
  const Trial& trial() const { return trial_; }
  const Plan& plan() const { return plan_; }
  Tally tally() const;

 private:
  void count_runs(const Expr& program);

  Plan plan_;
  /// The subjects of each oracle in the plan.
  std::vector<Subjects> subjects_;
  Trial trial_;
  std::vector<Failure> failures_;
  std::vector<RuleCounts> rule_counts_;
  Tally tally_;
};

}  // namespace lockstep
