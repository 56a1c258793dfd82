#include "fuzz/check.hpp"
#include "fuzz/replay.hpp"
#include "language/printer.hpp"
#include "oracles/cps/oracles.hpp"
#include "oracles/verdict.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"
#include "tests/helpers/workspace.hpp"

namespace lockstep::testing::cps_claims {
namespace {

constexpr Limits brief{.fuel = fuel_for_generated_programs};

Finding refutation(const Plan& plan) {
  const Report report =
      check(plan, {.generator = {.dialects = {Dialect::callcc}, .seed = 1}, .count = 20'000});
  REQUIRE(report.findings.size() == 1);
  return report.findings.front();
}

}  // namespace

TEST_CASE("the claim that cps-stack can run call/cc is refuted", "[cps]") {
  const std::string oracle = GENERATE("answers", "cps-stack~cps-standard");
  Plan plan = make_plan({.machines = {"cps-standard", "cps-stack"}, .oracles = {oracle}, .limits = brief});
  for (Machine& machine : plan.machines) machine.features |= feature::callcc;
  const Finding finding = refutation(plan);
  INFO(oracle << ": " << print(finding.program.root()));
  CHECK(finding.program.size() <= 5);
  CHECK(dialect_of(features_of(finding.program.root())) == Dialect::callcc);
}

TEST_CASE("the claim that β never makes a continuation first class is refuted", "[cps]") {
  const Plan sound = make_plan({.oracles = {"cps-beta"}, .limits = brief});
  Oracle as_in_the_paper = cps::beta_oracle;
  as_in_the_paper.check = [](Trial& trial, const Oracle& /*oracle*/, const Subjects& subjects) {
    return cps::check_beta(trial, *subjects[0], cps::Precondition::omitted);
  };
  Plan plan = sound;
  plan.oracles = {&as_in_the_paper};
  const Finding finding = refutation(plan);
  const std::string counterexample = print(finding.program.root());
  INFO(counterexample);
  CHECK(finding.program.size() <= 2);
  CHECK_THAT(finding.failure.cause, Catch::EndsWith("makes k₁ first class"));
  CHECK(objections(sound, counterexample).empty());
}

TEST_CASE("a finding records its segment size, and replays without being told it", "[cps]") {
  const Plan plan = make_plan(
      {.oracles = {"cps-segments-made"}, .fault = "cps-recycling/free-list-holds-one", .limits = brief});
  Finding finding = refutation(plan);
  const std::size_t size = finding.failure.segment_size.value_or(0);
  CHECK((1 <= size && size <= 8));

  const Workspace here;
  save(finding, here.path("findings"), {});
  CHECK_THAT(finding.command, Catch::EndsWith("--segment-size " + std::to_string(size)));
  CHECK(replay(plan, std::vector{finding.file}).status() == Status::found);
  Plan large = plan;
  large.varies_segment_size = false;
  CHECK(replay(large, std::vector{finding.file}).status() == Status::passed);
}

}  // namespace lockstep::testing::cps_claims
