#include "fuzz/findings/same_failure.hpp"

namespace lockstep {
namespace {

/// A faulty machine runs away on many candidates, and filling a gigabyte takes a second each time.
constexpr std::size_t frugal_memory = std::size_t{8} << 20;

constexpr double seconds_for_a_step = 20e-9;
constexpr double seconds_for_a_byte = 0.5e-9;

}  // namespace

SameFailure::SameFailure(const Plan& plan, const Program& program, Failure failure)
    : failure_(std::move(failure)) {
  for (const std::size_t memory : {std::min(frugal_memory, plan.limits.memory), plan.limits.memory}) {
    Plan narrow = plan.narrowed_to(failure_);
    narrow.limits.memory = memory;
    harness_ = std::make_unique<Harness>(std::move(narrow));
    if (is_shown_by(program.root())) break;
  }
  may_resume_with_nothing_ = harness_->trial().resumed_with_nothing();
}

ShrinkOptions SameFailure::shrink_options() {
  return {.still_fails = [this](const Expr& candidate) { return is_shown_by(candidate); },
          .clock = [this] { return estimated_seconds_; }};
}

Failure SameFailure::failure_on(const Expr& program) {
  const std::span<const Failure> failures = harness_->test(program);
  return failures.empty() ? failure_ : failures.front();
}

bool SameFailure::is_shown_by(const Expr& candidate) {
  const std::span<const Failure> failures = harness_->test(candidate);
  for (const Run& run : harness_->runs()) {
    const std::size_t filled = run.outcome.reason == Reason::memory ? harness_->plan().limits.memory : 0;
    estimated_seconds_ += static_cast<double>(run.steps) * seconds_for_a_step +
                          static_cast<double>(filled) * seconds_for_a_byte;
  }
  return !failures.empty() && failures.front().machines == failure_.machines &&
         (may_resume_with_nothing_ || !harness_->trial().resumed_with_nothing());
}

}  // namespace lockstep
