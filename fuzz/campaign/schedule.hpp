#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "fuzz/campaign/round.hpp"

namespace lockstep::campaign {

/// Shares the time out among the targets. A parser gets a quarter of what a family of machines gets.
class Schedule {
 public:
  /// `earlier` has each target's seconds in earlier runs. `job_seconds` is this run's time multiplied by its
  /// jobs. Ties go to the target at index `first`, and then to those after it.
  Schedule(std::span<const Target> targets, RunRecord earlier, std::optional<double> job_seconds,
           std::size_t first);

  /// The target that is furthest behind. `finished` has the seconds of this run's finished rounds.
  const Target& next(RunRecord finished, std::span<const std::unique_ptr<Round>> running) const;

  /// Rounds are short at first, so that each target soon has a turn, and then grow.
  Allowance allowance(const Target& target, RunRecord finished) const;

 private:
  std::span<const Target> targets_;
  /// Each target's time in earlier runs, divided by its weight and scaled down to at most one short round.
  std::vector<double> head_starts_;
  /// The seconds of this run that a target of weight 1 gets.
  double share_;
  std::size_t first_;
};

}  // namespace lockstep::campaign
