#include "marked_stack.hpp"

#include <rapidcheck.h>

// Catch2 3, or else Catch2 2.
#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

using namespace lockstep;

TEST_CASE("the marked stack runs in lockstep with env") {
  Checker checker({marked::machine, env::machine}, {marked::relation});
  // Catch2 learns of a failed property only through the result of rc::check.
  CHECK(rc::check("on typed and scoped programs", [&] {
    const Program program = *rc::gen::oneOf(typed_programs(Dialect::shift), scoped_programs(Dialect::shift));
    if (const auto objection = checker.objection_to(program)) RC_FAIL(*objection);
  }));
  CHECK(!checker.why_vacuous());
  CHECK(checker.rules_never_fired().empty());
}

TEST_CASE("the relation notices a mistake that leaves the answer alone") {
  struct ResumesWithoutMark : marked::Transitions {
    static State step(Runtime& run, const State& state) {
      State next = marked::Transitions::step(run, state);
      if (run.last_rule() == marked::resume && next.stack.size() == 1) next.stack = {};
      return next;
    }
  };
  Machine mistaken = marked::machine;
  mistaken.start = start_with<ResumesWithoutMark>;
  Checker checker({mistaken, env::machine}, {marked::relation});
  const std::string objection = checker.objection_to(parse_program("(shift k (k 1))")).value_or("");
  CHECK(objection.find("marked~env") != std::string::npos);
}
