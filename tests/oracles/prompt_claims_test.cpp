#include "fuzz/check.hpp"
#include "fuzz/findings/shrinker.hpp"
#include "language/printer.hpp"
#include "oracles/answers.hpp"
#include "oracles/verdict.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"

// Two claims that sound right and are not. Each is put to the harness as an oracle.

namespace lockstep::testing::prompt_claims {
namespace {

/// Runs the machine itself, so that no precondition leaves it out.
const Runtime& run_to_end(Trial& trial, const Subjects& subjects, std::size_t side) {
  const std::unique_ptr<Execution> execution = trial.watch(*subjects[side], side);
  execution->run();
  return execution->runtime();
}

Verdict verdict_on(const Oracle& claim, bool holds) {
  if (holds) return {.checks = 1};
  return {1,
          Failure{.machines = {claim.machines.begin(), claim.machines.end()}, .cause = "the claim is false"}};
}

constexpr Oracle proposition_2_without_precondition{
    .name = "proposition-2",
    .kind = OracleKind::law,
    .machines = {"mdc-abortive", "mex-extended"},
    .check = [](Trial& trial, const Oracle& claim, const Subjects& subjects) {
      const Outcome left = run_to_end(trial, subjects, 0).outcome();
      const Outcome right = run_to_end(trial, subjects, 1).outcome();
      return verdict_on(claim, !left.decided() || !right.decided() || left.ending() == right.ending());
    }};

constexpr Oracle midc_keeps_space{
    .name = "same-space",
    .kind = OracleKind::law,
    .machines = {"mdc", "midc"},
    .check = [](Trial& trial, const Oracle& claim, const Subjects& subjects) {
      const Runtime& mdc = run_to_end(trial, subjects, 0);
      const Runtime& midc = run_to_end(trial, subjects, 1);
      return verdict_on(claim, is_machine_limit(mdc.reason()) || midc.max_depth() <= mdc.max_depth());
    }};

Program refute(const Oracle& claim, Dialect dialect) {
  Plan plan = make_plan({.machines = {claim.machines.begin(), claim.machines.end()},
                         .limits = {.fuel = fuel_for_generated_programs}});
  plan.oracles = {&claim};
  const Report report = check(plan, {.generator = {.dialects = {dialect}, .seed = 1}, .count = 50'000});
  REQUIRE(report.findings.size() == 1);
  return report.findings.front().program;
}

std::size_t depth_after(const std::string& machine, const Expr& program, std::uint64_t steps) {
  Harness harness(make_plan({.machines = {machine}, .oracles = {"answers"}, .limits = {.fuel = steps}}));
  harness.test(program);
  return harness.runs().front().max_depth;
}

/// Four times the steps take no more frames on mdc, and twice as many on midc.
bool leaks(const Expr& program) {
  return depth_after("midc", program, 4000) >=
             2 * std::max<std::size_t>(depth_after("midc", program, 1000), 1) &&
         depth_after("mdc", program, 4000) == depth_after("mdc", program, 1000);
}

}  // namespace

TEST_CASE("Proposition 2 is false without its precondition", "[claims]") {
  const Program counterexample = refute(proposition_2_without_precondition, Dialect::abortive);
  CHECK(print(counterexample.root()) == "(push-prompt 0 0)");
  CHECK(objections(make_plan({}), print(counterexample.root())).empty());
}

TEST_CASE("midc does not keep mdc's space use", "[claims]") {
  const Program counterexample = refute(midc_keeps_space, Dialect::shift);
  INFO(print(counterexample.root()));
  CHECK(counterexample.size() <= 5);
}

TEST_CASE("no constant factor bounds midc's space by mdc's", "[claims]") {
  const Program thread = parse_program(R"(
    (define (pause n) (control0 resume (prompt0 (resume (remainder (+ n 1) 7)))))
    (define (thread n) (if (< n 10) (thread (pause n)) 'done))
    (list 'result (reset0 (thread 0))))");
  REQUIRE(leaks(thread.root()));
  const Program counterexample = shrink(thread, {.still_fails = leaks}).program;
  INFO(print(counterexample.root()));
  CHECK(counterexample.size() <= 12);
  CHECK(depth_after("midc", counterexample.root(), 40'000) >
        50 * depth_after("mdc", counterexample.root(), 40'000));
}

}  // namespace lockstep::testing::prompt_claims
