#include "fuzz/hunt.hpp"
#include "machines/shift/bytecode.hpp"
#include "oracles/verdict.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"
#include "tests/helpers/stepping.hpp"

namespace lockstep::testing::bytecode_oracles {

TEST_CASE("bytecode~vm notices damage to any word of the stack", "[bytecode]") {
  const std::string source = "((lambda (x) (list 1 (reset (list (reset (list 2 (add1 x))) 3)))) 0)";
  constexpr std::size_t words = 12;
  for (std::size_t position = 0; position < words; ++position) {
    INFO(position);
    std::uint64_t damaged_at = 0;
    const Verdict verdict = follow_damaged("bytecode~vm", source, [&](Stepped& left, Stepped& /*right*/) {
      const auto& state = left.state<bytecode::State>();
      if (state.size() < words) return false;
      state.bottom[position] = bytecode::word_of(null_value);
      damaged_at = left.runtime.steps();
      return true;
    });
    REQUIRE(verdict.failure);
    CHECK(step_of(verdict) <= damaged_at + 1);
  }
}

TEST_CASE("bytecode~vm notices damage deep in a stack that is never returned to", "[bytecode]") {
  const std::string source = "(define (f n) (if (zero? n) (car 0) (add1 (f (- n 1))))) (f 5000)";
  CHECK(cause_of(follow_damaged("bytecode~vm", source, [](Stepped&, Stepped&) { return true; })) == "none");
  const Verdict verdict = follow_damaged("bytecode~vm", source, [](Stepped& left, Stepped& /*right*/) {
    const auto& state = left.state<bytecode::State>();
    if (state.size() < 10'000) return false;
    state.bottom[5000] = bytecode::word_of(null_value);
    return true;
  });
  CHECK(cause_of(verdict) == "a word has changed under the part of the stack that is in use");
}

TEST_CASE("bytecode~vm notices a wrong reset pointer and a wrong program counter", "[bytecode]") {
  const auto cause_after = [](auto damage) {
    return cause_of(
        follow_damaged("bytecode~vm", "(add1 (reset (add1 (add1 0))))", [&](Stepped& left, Stepped&) {
          auto& state = left.state<bytecode::State>();
          return state.reset > bytecode::delimiter_words && (damage(state), true);
        }));
  };
  CHECK(cause_after([](bytecode::State& s) { s.reset = bytecode::delimiter_words; }) ==
        "a reset pointer is not where vm's stack ends");
  CHECK(cause_after([](bytecode::State& s) { s.pc += 3; }) == "the code differs");
}

TEST_CASE("the invariant of bytecode objects to a stale reset pointer and to a lost bottom", "[bytecode]") {
  for (const char* name : {"bytecode/restore-keeps-reset-pointer", "bytecode/growth-copies-current-stack"}) {
    const Fault& fault = fault_named(name);
    CHECK_THAT(objections(plan_for(fault), fault.witness),
               Catch::VectorContains(std::string("bytecode-invariant")));
  }
}

}  // namespace lockstep::testing::bytecode_oracles
