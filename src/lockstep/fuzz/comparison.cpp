#include "lockstep/fuzz/comparison.hpp"

#include <algorithm>

#include "lockstep/oracles/harness.hpp"

namespace lockstep {

Status Comparison::status() const {
  if (finding) return Status::found;
  const bool is_decided =
      std::ranges::any_of(answers, [](const Answer& answer) { return answer.outcome.decided(); });
  return is_decided ? Status::passed : Status::not_done;
}

Comparison compare(const Plan& plan, const Program& program) {
  Harness harness(plan);
  const std::span<const Failure> failures = harness.test(program.root());
  const Features features = harness.trial().core().features;
  if (harness.runs().empty()) require_accepts(plan.machines.front(), features);
  Comparison comparison{dialect_of(features), answers_of(harness.runs())};
  if (!failures.empty()) comparison.finding = explain(plan, program, failures.front());
  return comparison;
}

}  // namespace lockstep
