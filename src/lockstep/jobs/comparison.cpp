#include "lockstep/jobs/comparison.hpp"

#include <algorithm>

#include "lockstep/findings/investigate.hpp"
#include "lockstep/findings/outside.hpp"
#include "lockstep/oracles/harness.hpp"

namespace lockstep {

Status Comparison::status() const {
  if (finding) return Status::found;
  if (outside && !outside->why_not_passed().empty()) return Status::not_done;
  const bool is_decided =
      std::ranges::any_of(answers, [](const Answer& answer) { return answer.outcome.decided(); });
  return is_decided ? Status::passed : Status::not_done;
}

Comparison compare(const Plan& plan, const Program& program) {
  Harness harness(plan);
  const std::span<const Failure> failures = harness.test(program.root());
  const Features features = harness.trial().core().features;
  require_fault_applies(plan, features);
  if (harness.runs().empty()) require_accepts(plan.machines.front(), features);
  Comparison comparison{dialect_of(features), answers_of(harness.runs())};
  if (!failures.empty()) comparison.finding = explain(plan, program, failures.front());
  if (!plan.against) return comparison;

  require_answers_alone(plan);
  require_sendable(*plan.against, program.root());
  Judge judge(*plan.against);
  const Question question = question_for(*plan.against, program.root(), harness);
  const std::string why_not = why_not_judged(*plan.against, program.root(), harness, true);
  // What cannot be judged is still worth showing.
  const Ruling ruling = why_not.empty() ? judge.rule(question) : Ruling{judge.hear(question).reply};
  if (!why_not.empty()) judge.note_not_sent(why_not);
  comparison.answers.push_back(answer_of(*plan.against, ruling.reply));
  comparison.outside = judge.tally();
  if (ruling.objects() && !comparison.finding) comparison.finding = explain(plan, program, ruling);
  return comparison;
}

}  // namespace lockstep
