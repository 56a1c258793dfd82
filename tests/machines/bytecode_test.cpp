#include "machines/shift/bytecode.hpp"

#include "fuzz/replay.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/stepping.hpp"
#include "tests/helpers/workspace.hpp"

namespace lockstep::testing::bytecode_machine {

namespace {

std::string under_calls(int calls, const std::string& body) {
  return "(define (f n) (if (zero? n) " + body + " (add1 (f (- n 1))))) (f " + std::to_string(calls) + ")";
}

std::uint64_t words_copied_by_bytecode(const std::string& source) {
  Stepped run("bytecode", source);
  run.finish();
  REQUIRE(run.runtime.reason() == Reason::none);
  return run.runtime.words_copied();
}

}  // namespace

TEST_CASE("the disassembly has a line for each instruction, and indents bodies", "[bytecode]") {
  const Stepped run("bytecode", "(reset ((lambda (x) x) (shift k \"hi\")))");
  CHECK(bytecode::disassemble(run.core) == R"( 0  Halt
 1  Reset →12
 2    PushEnv
 3    PushClosure →6
 4      Access 0
 5      Return
 6    PopEnv
 7    Shift →10
 8      Const "hi"
 9      End
10    Call
11    End
12  End
)");
}

TEST_CASE("bytecode copies the words above the reset pointer, and no others", "[bytecode]") {
  CHECK(words_copied_by_bytecode(under_calls(1000, "(reset 0)")) == 0);
  CHECK(words_copied_by_bytecode("(add1 (add1 (shift k 0)))") == 2);
  CHECK(words_copied_by_bytecode("(add1 (add1 (shift k (k (k 0)))))") == 6);
  CHECK(words_copied_by_bytecode(under_calls(1000, "(reset (add1 (add1 (shift k (k (k 0))))))")) == 6);
}

TEST_CASE("bytecode takes the same steps one at a time as in one run, with any fuel", "[bytecode]") {
  const std::string source = under_calls(3, "(shift k (display 1) (k (k 0)))");
  Stepped unbounded("bytecode", source);
  REQUIRE(unbounded.finish() == Stepped("mdc", "(display 1) 6").finish());
  for (std::uint64_t fuel = 1; fuel <= unbounded.runtime.steps() + 1; ++fuel) {
    Stepped at_once("bytecode", source, {.fuel = fuel});
    Stepped stepwise("bytecode", source, {.fuel = fuel});
    at_once.finish();
    stepwise.rules();
    REQUIRE(at_once.runtime.outcome() == stepwise.runtime.outcome());
    REQUIRE(at_once.runtime.rule_counts() == stepwise.runtime.rule_counts());
    REQUIRE(at_once.runtime.steps() == std::min(fuel, unbounded.runtime.steps()));
    REQUIRE(at_once.runtime.outcome().decided() == (fuel >= unbounded.runtime.steps()));
  }
}

TEST_CASE("a step that ends a run of bytecode leaves the stack as it was", "[bytecode]") {
  Stepped run("bytecode", "(car 5)");
  CHECK(run.finish() == "error: bad-argument");
  const auto& state = run.state<bytecode::State>();
  CHECK(state.image.code[state.pc].op == bytecode::Op::call);
  CHECK(as<Integer>(value_in(state.top[-1])).number == 5);
}

TEST_CASE("the stack of bytecode counts against the memory limit", "[bytecode]") {
  constexpr std::size_t limit = 1 << 20;
  // Each resume piles up a thousand words, and allocates next to nothing.
  Stepped run("bytecode",
              "(define k (reset " + nest(1000, "(add1 ", "((shift k k) 0)") + ")) (define (f x) (k f)) (f 0)",
              {.memory = limit});
  CHECK(run.finish() == "undecided: memory");
  CHECK(run.runtime.max_depth() > 10'000);
  CHECK(run.runtime.max_depth() < limit / sizeof(bytecode::Word));
}

TEST_CASE("bytecode runs deep programs", "[bytecode]") {
  CHECK(Stepped("bytecode", under_calls(120'000, "(shift k (k (k 0)))")).finish() == "240000");
  Stepped nested("bytecode", nest(4990, "(reset (add1 ", "0", "))"));
  CHECK(nested.finish() == "4990");
  CHECK(bytecode::disassemble(nested.core).size() < 2'000'000);
}

TEST_CASE("the benchmark's programs give their stated answers", "[bytecode]") {
  const Plan plan = make_plan({.machines = {"bytecode", "vm"}});
  const Report report = replay(plan, std::vector{source_path("bench/programs")});
  CHECK(report.cases.size() >= 3);
  CHECK(report.status() == Status::passed);
}

}  // namespace lockstep::testing::bytecode_machine
