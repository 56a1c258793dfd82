#include "machines/razor/direct.hpp"
#include "oracles/snapshot.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/property.hpp"
#include "tests/helpers/stepping.hpp"
#include "tests/machines/factorial.hpp"

namespace lockstep::testing::razor_machines {
namespace {

using namespace razor::factorial;

constexpr std::string_view machines[] = {"razor-direct", "razor-cps",    "razor-frames", "razor-compose",
                                         "razor-tree",   "razor-linear", "razor-stack"};

std::string code_of(std::string_view machine, std::string_view source) {
  const Stepped run(machine, source);
  return snapshot_of(run.machine, *run.execution).configuration.registers[0].items[0].text;
}

Word times(Word a, Word b) { return a * b; }
Word difference(Word a, Word b) { return a - b; }
/// Neither associative nor commutative, and it forgets nothing that it is given.
Word scramble(Word a, Word b) { return (a ^ (b >> 7U)) * 0x9E3779B97F4A7C15U + b; }

Word draw_n() { return *rc::gen::inRange<Word>(0, 300).as("n"); }

}  // namespace

TEST_CASE("the razor machines subtract in order, and stop at an overflow", "[razor]") {
  for (const std::string_view machine : machines) {
    INFO(machine);
    CHECK(Stepped(machine, "7").finish() == "7");
    CHECK(Stepped(machine, "(- (- 3 4) 5)").finish() == "-6");
    CHECK(Stepped(machine, "(- 3 (- 4 5))").finish() == "4");
    CHECK(Stepped(machine, "(- -1 9223372036854775807)").finish() == "-9223372036854775808");
    CHECK(Stepped(machine, "(- (- -2 9223372036854775807) -5)").finish() == "undecided: overflow");
    CHECK(Stepped(machine, "(- (- 3 4) 5)", {.fuel = 4}).finish() == "undecided: fuel");
    CHECK_FALSE(machine_named(machine).accepts(info(Dialect::pure).features));
  }
}

TEST_CASE("(3−4)−5 compiles as in the paper", "[razor]") {
  constexpr std::string_view source = "(- (- 3 4) 5)";
  CHECK(code_of("razor-stack", source) == "Push 3; Push 4; Sub; Push 5; Sub");
  CHECK(code_of("razor-linear", source) == "BRet 3; BRet 4; BSub; BRet 5; BSub; Halt");
  CHECK(code_of("razor-tree", source) == "(B0 (B1 (B1 (Ret 3) (B2 (Ret 4) Sub)) (B2 (Ret 5) Sub)) Halt)");
}

TEST_CASE("razor-direct stops at its stated depth, and the others go to the nesting limit", "[razor]") {
  constexpr std::size_t deepest = razor::direct::deepest;
  CHECK(Stepped("razor-direct", nest(deepest, "(- ", "0", " 1)")).finish() == "-" + std::to_string(deepest));
  CHECK(Stepped("razor-direct", nest(deepest + 1, "(- ", "0", " 1)")).finish() == "undecided: depth");
  for (const std::string_view machine :
       {"razor-cps", "razor-frames", "razor-compose", "razor-tree", "razor-stack"}) {
    INFO(machine);
    CHECK(Stepped(machine, nest(9999, "(- ", "0", " 1)")).finish() == "-9999");
    CHECK(Stepped(machine, nest(9999, "(- 1 ", "0")).finish() == "1");
  }
  CHECK(Stepped("razor-linear", nest(9999, "(- 1 ", "0"), {.work = 100'000}).finish() == "undecided: work");
}

TEST_CASE("with multiplication, the four stages of the factorial agree", "[razor]") {
  CHECK(direct(times, 20) == 2'432'902'008'176'640'000U);
  check_property("all four stages", [] {
    const Word n = draw_n();
    RC_ASSERT(with_continuation(times, n) == direct(times, n));
    RC_ASSERT(with_list(times, n) == direct(times, n));
    RC_ASSERT(with_accumulator(times, n) == direct(times, n));
  });
}

TEST_CASE("the first three stages of the factorial agree for any operator, at any depth", "[razor]") {
  const Operator op = GENERATE(&difference, &scramble);
  const auto agree = [op](Word n) {
    return with_continuation(op, n) == direct(op, n) && with_list(op, n) == direct(op, n);
  };
  check_property("the first three stages", [&] { RC_ASSERT(agree(draw_n())); });
  CHECK(agree(300'000));
}

TEST_CASE("the accumulator step is refuted for subtraction, at n = 2", "[razor]") {
  const PropertyResult result = run_property("the accumulator step", [] {
    const Word n = draw_n();
    RC_ASSERT(static_cast<std::int64_t>(with_list(difference, n)) ==
              static_cast<std::int64_t>(with_accumulator(difference, n)));
  });
  CHECK_FALSE(result.passed);
  CHECK_THAT(result.report, Catch::Contains("n:\n2\n") && Catch::Contains("2 == -2"));
}

}  // namespace lockstep::testing::razor_machines
