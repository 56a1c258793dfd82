#include "reports/results.hpp"

#include <algorithm>

namespace lockstep {

Status Comparison::status() const {
  if (finding) return Status::found;
  if (outside && !outside->why_not_passed().empty()) return Status::not_done;
  const bool is_decided =
      std::ranges::any_of(answers, [](const Answer& answer) { return answer.outcome.decided(); });
  return is_decided ? Status::passed : Status::not_done;
}

Status equivalence::Result::status() const {
  if (interrupted) return Status::interrupted;
  if (distinction) return Status::found;
  return compared > 0 ? Status::passed : Status::not_done;
}

}  // namespace lockstep
