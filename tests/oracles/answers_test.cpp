#include "oracles/answers.hpp"

#include "fuzz/check.hpp"
#include "machines/prompts/mdc.hpp"
#include "machines/shift/subst.hpp"
#include "oracles/catalogue.hpp"
#include "oracles/verdict.hpp"
#include "reports/conclusion.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"

namespace lockstep::testing::answers {
namespace {

/// Goes round without end once it has a value to return to an empty context.
struct NeverLeaves : subst::Rules {
  static subst::State leave(Value value, subst::Meta meta) { return subst::cont({}, value, meta); }
};

/// The paper's rules without the side condition on `enter`.
struct EntersOnValues : mdc::Rules {
  static mdc::State ret(Arena& arena, Value v, const Frame& frame, Frames d, std::uint64_t q) {
    return is_prompt_frame(frame) ? enter(arena, frame.other, v, d, q) : Rules::ret(arena, v, frame, d, q);
  }
};

Plan answers_of_two(const std::string& a, const std::string& b, std::uint64_t fuel) {
  return make_plan({.machines = {a, b}, .oracles = {"answers"}, .limits = {.fuel = fuel}});
}

}  // namespace

TEST_CASE("decided runs agree on outcome, value and output", "[answers]") {
  const Outcome one{.value = "1", .output = "a"};
  CHECK_FALSE(conflict_between(one, one, true));
  CHECK(conflict_between(one, {.value = "2", .output = "a"}, true));
  CHECK(conflict_between(one, {.value = "1", .output = "ab"}, true));
  CHECK(conflict_between(one, {.reason = Reason::arity, .output = "a"}, false));
}

TEST_CASE("reasons for errors count only on one core term", "[answers]") {
  CHECK(conflict_between({.reason = Reason::arity}, {.reason = Reason::no_prompt}, true));
  CHECK_FALSE(conflict_between({.reason = Reason::arity}, {.reason = Reason::no_prompt}, false));
}

TEST_CASE("an undecided run's output must be a prefix", "[answers]") {
  const Outcome stopped{.reason = Reason::fuel, .output = "ab"};
  CHECK_FALSE(conflict_between(stopped, {.value = "1", .output = "abc"}, true));
  CHECK(conflict_between(stopped, {.value = "1", .output = "ax"}, true));
}

TEST_CASE("fuel does not hide a machine that loops", "[answers]") {
  const Plan plan =
      with_start(answers_of_two("subst", "env", 1000), "subst", start_with<subst::Transitions<NeverLeaves>>);
  const Comparison comparison = compare(plan, parse_program("(+ 1 2)"));
  REQUIRE(comparison.status() == Status::found);
  CHECK(comparison.finding.value_or(Finding{parse_program("0")}).failure.cause ==
        "one finishes and the other does not");
}

TEST_CASE("a machine that is only slower gets more fuel and agrees", "[answers]") {
  constexpr std::string_view program = "(let loop ((n 20)) (if (zero? n) 'done (loop (sub1 n))))";
  const std::uint64_t fuel = answer_on("reduction", program).steps + 1;
  REQUIRE(answer_on("subst", program).steps > fuel);
  const Comparison comparison = compare(answers_of_two("reduction", "subst", fuel), parse_program(program));
  CHECK(comparison.status() == Status::passed);
  for (const Answer& answer : comparison.answers) CHECK(answer.outcome.value == "done");
}

TEST_CASE("machines that were spared a likely loop run again if it ends after all", "[answers]") {
  constexpr std::string_view program = "(let loop ((n 60000)) (if (zero? n) 'done (loop (sub1 n))))";
  const std::uint64_t fuel = answer_on("mdc", program).steps + 1;
  REQUIRE(fuel > 1'000'000);
  REQUIRE(answer_on("subst", program).steps > fuel);
  const Plan plan = make_plan(
      {.machines = {"subst", "env", "vm", "mdc"}, .oracles = {"answers"}, .limits = {.fuel = fuel}});
  for (const Answer& answer : compare(plan, parse_program(program)).answers)
    CHECK(answer.outcome.value == "done");
  CHECK(compare(plan, parse_program("(let loop () (loop))")).answers.at(2).steps == 1'000'000);
}

TEST_CASE("a relation bounds how long one side steps alone", "[answers]") {
  const Plan plan = with_start(make_plan({.oracles = {"mdefn~mdc"}, .limits = {.fuel = 100'000}}), "mdc",
                               start_with<mdc::Transitions<EntersOnValues>>);
  Harness harness(plan);
  const Program program = parse_program("(reset (+ 1 2))");
  const std::span<const Failure> failures = harness.test(program.root());
  REQUIRE(failures.size() == 1);
  CHECK(failures.front().cause == "one machine steps on alone without end");
}

TEST_CASE("a run in which nothing is decided is not green", "[answers]") {
  const Report report = check(answers_of_two("subst", "env", 1), {.generator = {.seed = 1}, .count = 50});
  CHECK(report.status() == Status::not_done);
}

TEST_CASE("an oracle that applies and compares nothing has failed", "[answers]") {
  Oracle idle = oracle_named("env~subst");
  idle.check = [](Trial& /*trial*/, const Oracle& /*oracle*/, const Subjects& /*subjects*/) {
    return Verdict{};
  };
  Plan plan = answers_of_two("subst", "env", fuel_for_generated_programs);
  plan.oracles.push_back(&idle);
  const Report report = check(plan, {.generator = {.seed = 1}, .count = 50});
  CHECK(report.status() == Status::not_done);
  const std::vector<std::string> problems = conclude(report).problems;
  REQUIRE(problems.size() == 1);
  CHECK_THAT(problems.front(), Catch::Contains("env~subst"));
}

}  // namespace lockstep::testing::answers
