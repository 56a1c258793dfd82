#include "fuzz/check.hpp"
#include "language/printer.hpp"
#include "tests/helpers/catch.hpp"

using namespace lockstep;

TEST_CASE("each fault of the Redex model is found by one oracle alone, and shrinks to 15 nodes",
          "[shrinker]") {
  const std::string fault =
      GENERATE("capture-reversed", "capture-four-frames", "shift-keeps-context", "shift-pops-delimiter",
               "resume-without-delimiter", "resume-drops-context");
  const std::string oracle = GENERATE("answers", "env~subst");
  const std::uint64_t seed = GENERATE(1, 2);
  CAPTURE(fault, oracle, seed);
  const Plan plan = make_plan({.machines = {"subst", "env"},
                               .oracles = {oracle},
                               .fault = "subst/" + fault,
                               .limits = {.fuel = fuel_for_generated_programs}});
  const Report report = check(plan, {.generator = {.seed = seed}, .count = 200'000});
  REQUIRE(report.findings.size() == 1);
  CAPTURE(print(report.findings[0].program.root()));
  CHECK(report.findings[0].program.size() <= 15);
}
