#include "fuzz/comparison.hpp"

#include "fuzz/findings/investigate.hpp"
#include "fuzz/findings/outside.hpp"
#include "oracles/harness.hpp"

namespace lockstep {

Comparison compare(const Lineup& lineup, const Case& test_case) {
  const Program& program = test_case.program;
  const Plan& plan = lineup.plan;
  Harness harness(plan);
  const std::span<const Failure> failures = harness.test(program.root());
  const Features features = harness.trial().features();
  require_fault_applies(plan, features);
  if (harness.runs().empty()) require_accepts(plan.machines.front(), features);
  Comparison comparison{dialect_of(features), answers_of(harness.runs())};
  comparison.seeded_fault = plan.fault;
  if (!failures.empty()) comparison.finding = explain(plan, program, failures.front());
  if (!lineup.against) return comparison;

  const Adapter& adapter = *lineup.against;
  require_answers_alone(lineup);
  require_sendable(adapter, program.root());
  Judge judge(adapter);
  Question question = question_for(adapter, program.root(), harness);
  question.before = questions_before(adapter, test_case, plan.limits);
  const KeptBack kept = kept_back(adapter, program.root(), harness, Author::user);
  if (kept && adapter.steps != Adapter::Steps::none) {
    judge.note_not_sent(kept.reason);
    comparison.outside = judge.tally();
    return comparison;
  }
  // What cannot be held against it is still worth showing, and it may agree all the same.
  Ruling ruling = kept ? judge.hear(question) : Ruling{};
  if (!kept || (kept.is_avoidable && ruling.agrees())) {
    ruling = judge.rule(question);
  } else {
    ruling = {ruling.reply};
    judge.note_not_sent(kept.reason);
  }
  comparison.answers.push_back(answer_of(adapter, ruling.reply));
  comparison.outside = judge.tally();
  if (ruling.objects() && !comparison.finding) comparison.finding = explain(lineup, program, ruling);
  return comparison;
}

}  // namespace lockstep
