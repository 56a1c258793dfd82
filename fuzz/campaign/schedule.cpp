#include "fuzz/campaign/schedule.hpp"

#include <algorithm>
#include <limits>

namespace lockstep::campaign {
namespace {

constexpr double shortest_round = 1;
constexpr double first_round = 20;
constexpr double longest_usual_round = 600;
constexpr double unbounded = std::numeric_limits<double>::infinity();

double weight_of(const Target& target) { return target.plan ? 1 : 0.25; }

}  // namespace

Schedule::Schedule(std::span<const Target> targets, RunRecord earlier, std::optional<double> job_seconds,
                   std::size_t first)
    : targets_(targets), first_(first) {
  double weights = 0;
  for (const Target& target : targets) {
    weights += weight_of(target);
    head_starts_.push_back(earlier.target(target.name).seconds / weight_of(target));
  }
  share_ = job_seconds.value_or(unbounded) / weights;
  // Scale the head starts down so that they only decide who goes first. Otherwise a new target would have the
  // campaign to itself for hours.
  const double greatest = std::max(1.0, std::ranges::max(head_starts_));
  for (double& head_start : head_starts_) head_start *= shortest_round / greatest;
}

const Target& Schedule::next(RunRecord finished, std::span<const std::unique_ptr<Round>> running) const {
  for (const std::unique_ptr<Round>& round : running)
    finished.target(round->target().name).seconds += round->seconds_claimed();
  const auto lead_of = [&](std::size_t i) {
    return head_starts_[i] + finished.target(targets_[i].name).seconds / weight_of(targets_[i]);
  };
  std::size_t chosen = first_ % targets_.size();
  for (std::size_t step = 1; step < targets_.size(); ++step) {
    const std::size_t other = (first_ + step) % targets_.size();
    if (lead_of(other) < lead_of(chosen)) chosen = other;
  }
  return targets_[chosen];
}

Allowance Schedule::allowance(const Target& target, RunRecord finished) const {
  const double had = finished.target(target.name).seconds;
  const double most = std::max(shortest_round, share_ * weight_of(target) - had);
  return {std::min(most, std::clamp(had, first_round * weight_of(target), longest_usual_round)), most};
}

}  // namespace lockstep::campaign
