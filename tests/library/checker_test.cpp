#include <catch2/catch.hpp>

#include "lockstep/lockstep.hpp"

using namespace lockstep;

TEST_CASE("a checker that has compared nothing says so", "[library]") {
  Checker checker({machine_named("vm"), machine_named("env")});
  CHECK_THAT(checker.vacuity(), Catch::Contains("answers"));
  CHECK_FALSE(checker.objection_to(parse_program("(call/cc (lambda (k) 1))")));
  CHECK_FALSE(checker.vacuity().empty());
  CHECK_FALSE(checker.objection_to(parse_program("(+ 1 2)")));
  CHECK(checker.vacuity().empty());
  CHECK_THAT(checker.rules_never_fired(), Catch::VectorContains(std::string("env/shift")));
}

TEST_CASE("a checker refuses machines and oracles that do not fit together", "[library]") {
  const Machine& env = machine_named("env");
  CHECK_THROWS_WITH(Checker({env, env}), Catch::Contains("two machines"));
  CHECK_THROWS_WITH(Checker({env, {.name = "mine"}}), Catch::Contains("no start"));
  CHECK_THROWS_WITH(Checker({env}, {{.name = "mine~env", .machines = {"mine", "env"}}}),
                    Catch::Contains("mine~env"));
}
