#include "tests/helpers/catch.hpp"

#include "lockstep/lockstep.hpp"
#include "machines/faults/fault.hpp"

using namespace lockstep;

TEST_CASE("a checker that has compared nothing says so", "[library]") {
  Checker checker({machine_named("vm"), machine_named("env")});
  CHECK_THAT(checker.why_vacuous().value_or(""), Catch::Contains("answers"));
  CHECK_FALSE(checker.objection_to(parse_program("(call/cc (lambda (k) 1))")));
  CHECK(checker.why_vacuous());
  CHECK_FALSE(checker.objection_to(parse_program("(+ 1 2)")));
  CHECK_FALSE(checker.why_vacuous());
  CHECK_THAT(checker.rules_never_fired(), Catch::VectorContains(std::string("env/shift")));
}

TEST_CASE("a checker refuses machines and oracles that do not fit together", "[library]") {
  const Machine& env = machine_named("env");
  CHECK_THROWS_WITH(Checker({env, env}), Catch::Contains("two machines"));
  CHECK_THROWS_WITH(Checker({env, {.name = "mine"}}), Catch::Contains("no start"));
  CHECK_THROWS_WITH(Checker({env}, {{.name = "mine~env", .machines = {"mine", "env"}}}),
                    Catch::Contains("mine~env"));
}

TEST_CASE("a checker explains a finding by the oracles that it was given, and by no others", "[library]") {
  // It has the name of a machine in the catalogue, and another kind of configuration.
  Machine mine = fault_named("env/closure-keeps-eight").faulty_machine();
  mine.name = "subst";
  struct NeverHolds final : RelationOn<env::State, env::State> {
    using RelationOn::RelationOn;
    bool related(const env::State& /*left*/, const env::State& /*right*/) override { return false; }
    bool own_values(Value /*left*/, Value /*right*/) override { return false; }
  };
  Checker checker({mine, env::machine}, {relation_oracle<NeverHolds>("mine~env", "subst", "env", "")});
  const std::string finding =
      checker
          .objection_to(parse_program(
              "(let ((a 1) (b 0) (c 0) (d 0) (e 0) (f 0) (g 0) (h 0) (i 0)) ((lambda (j) a) 0))"))
          .value_or("");
  CHECK_THAT(finding, Catch::Contains("FINDING  answers") && Catch::Contains("mine~env first breaks here") &&
                          !Catch::Contains("env~subst"));
}
