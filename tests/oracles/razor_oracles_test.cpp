#include "fuzz/hunt.hpp"
#include "machines/razor/linear.hpp"
#include "oracles/verdict.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"
#include "tests/helpers/stepping.hpp"

namespace lockstep::testing::razor_oracles {
namespace {

std::uint64_t checks_by(const std::string& oracle, std::string_view source) {
  Harness harness(make_plan({.oracles = {oracle}}));
  const Program program = parse_program(source);
  CHECK(harness.test(program.root()).empty());
  return harness.tally().oracles.at(0).checks;
}

std::string cause_with(const Plan& plan, std::string_view oracle, std::string_view source) {
  const Program program = parse_program(source);
  Harness harness(plan);
  for (const Failure& failure : harness.test(program.root())) {
    if (failure.oracle == oracle) return failure.cause;
  }
  return "none";
}

std::string cause_with(std::string_view fault, std::string_view oracle) {
  return cause_with(plan_for(fault_named(fault)), oracle, fault_named(fault).witness);
}

/// Has Halt for its unit, but swaps two codes of which the first is the shorter.
struct LongerFirst : razor::linear::Rules {
  static razor::linear::Code append(Arena& arena, razor::linear::Code first, razor::linear::Code second) {
    return first.size() < second.size() ? Rules::append(arena, second, first)
                                        : Rules::append(arena, first, second);
  }
};

}  // namespace

TEST_CASE("the meaning is checked after each rotation, and there are two for each subtraction", "[razor]") {
  CHECK(checks_by("razor-rotation-meaning", "(- 3 4)") == 2);
  CHECK(checks_by("razor-rotation-meaning", "(- (- 3 (- 4 5)) (- 6 7))") == 8);
}

TEST_CASE("a wrong rotation is caught at the use that changes the meaning", "[razor]") {
  CHECK(cause_with("razor-tree/rotation-keeps-arity", "razor-rotation-meaning") ==
        "after rotation 2 the tree gives 1, not -1");
  CHECK(cause_with("razor-tree/rotation-keeps-arity", "razor-rotation-code") != "none");
  CHECK(cause_with("razor-tree/rotation-keeps-arity", "answers") == "none");
}

TEST_CASE("the laws of linear code say what is wrong", "[razor]") {
  CHECK(cause_with("razor-stack/zero-is-not-pushed", "razor-stack-needs") ==
        "the code finds fewer values than it needs");
  CHECK(cause_with("razor-stack/sub-leaves-operand", "razor-stack-needs") ==
        "there are values that the code will never use");
  CHECK_THAT(cause_with("razor-linear/halt-absorbs", "razor-append"),
             Catch::StartsWith("Halt is not the unit"));
  const Plan plan =
      with_start(make_plan({}), "razor-linear", start_with<razor::linear::Transitions<LongerFirst>>);
  CHECK_THAT(cause_with(plan, "razor-append", "(- (- 1 2) 3)"),
             Catch::StartsWith("append is not associative"));
}

TEST_CASE("razor-linear~razor-stack notices a damaged value under the top of the stack", "[razor]") {
  const Verdict verdict =
      follow_damaged("razor-linear~razor-stack", "(- 1 (- 2 3))", [](Stepped& left, Stepped&) {
        razor::Numbers& values = left.state<razor::linear::State>().values;
        if (values.size() != 1) return false;
        values = push(left.runtime.arena, razor::Number{9}, razor::Numbers{});
        return true;
      });
  REQUIRE(cause_of(verdict) == "the stacks differ");
  CHECK(step_of(verdict) == 3);
}

}  // namespace lockstep::testing::razor_oracles
