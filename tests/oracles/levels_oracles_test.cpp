#include "fuzz/hunt.hpp"
#include "machines/levels/cek.hpp"
#include "machines/levels/env.hpp"
#include "machines/levels/subst.hpp"
#include "oracles/verdict.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"
#include "tests/helpers/stepping.hpp"

// The damage here changes no answer, so only a look at the configuration can tell.

namespace lockstep::testing::hierarchy_oracles {
namespace {

using TermState = levels::subst::State;

/// Puts () in place of the operand that the top frame waits to evaluate. False if there is none.
template <class Context>
bool spoil(Arena& arena, Context& frames) {
  if (frames.empty() || frames.top().hole != Hole::first) return false;
  auto frame = frames.top();
  frame.other = null_value;
  frames = push(arena, frame, frames.rest());
  return true;
}

/// The same, in the tuple on top of Cj.
bool spoil_waiting(Stepped& machine, unsigned j) {
  Arena& arena = machine.runtime.arena;
  levels::TermContexts& contexts = machine.state<TermState>().contexts;
  if (contexts.size() != depth_of(contexts.upper.drop(j - 2)) || contexts.at(j).empty()) return false;
  levels::TermContexts waiting = contexts.popped(arena, j);
  if (!spoil(arena, waiting.frames)) return false;
  contexts = waiting.pushed(arena, j - 1);
  return true;
}

/// The relation holds without the damage, and with it breaks in the very next step.
void expect_break(std::string_view relation, std::string_view source, std::string_view cause,
                  const std::function<bool(Stepped&, Stepped&)>& damage) {
  INFO(relation);
  const Verdict intact = follow_damaged(relation, source, [](Stepped&, Stepped&) { return true; });
  CHECK(cause_of(intact) == "none");
  std::uint64_t damaged_at = 0;
  const Verdict verdict = follow_damaged(relation, source, [&](Stepped& left, Stepped& right) {
    damaged_at = left.runtime.steps();
    return damage(left, right);
  });
  REQUIRE(cause_of(verdict) == cause);
  CHECK(step_of(verdict) == damaged_at + 1);
}

constexpr std::string_view at_level_three = "((reset-level 3 (lambda (x) 0)) 7)";

/// Damages each frame that it pushes, but only above level 1.
struct SpoilsWhenRaised : levels::subst::Rules {
  static TermState enter_operator(Arena& arena, Term t0, Term t1, levels::TermContexts cs) {
    return Rules::enter_operator(arena, t0, cs.length() > 2 ? null_value : t1, cs);
  }
};

}  // namespace

TEST_CASE("the relations of the hierarchy notice a damaged frame in a waiting tuple", "[levels]") {
  expect_break("levels-env~levels-subst", at_level_three, "the contexts differ",
               [](Stepped&, Stepped& right) { return spoil_waiting(right, 4); });
  expect_break("levels-subst~levels-reduction", at_level_three, "the contexts are not the term's",
               [](Stepped& left, Stepped&) { return spoil_waiting(left, 4); });
  expect_break("levels-subst~subst", "((reset (lambda (x) 0)) 7)", "C2 is not the meta-context",
               [](Stepped& left, Stepped&) { return spoil_waiting(left, 2); });
}

TEST_CASE("the relations of the hierarchy notice a delimiter that has changed its level", "[levels]") {
  const auto lower_the_reset = [](Stepped& machine) {
    levels::TermContexts& contexts = machine.state<TermState>().contexts;
    if (contexts.at(4).empty()) return false;
    contexts = contexts.popped(machine.runtime.arena, 4).pushed(machine.runtime.arena, 2);
    return true;
  };
  expect_break("levels-env~levels-subst", at_level_three, "the contexts differ",
               [&](Stepped&, Stepped& right) { return lower_the_reset(right); });
  expect_break("levels-subst~levels-reduction", at_level_three, "the contexts are not the term's",
               [&](Stepped& left, Stepped&) { return lower_the_reset(left); });
  expect_break("levels-definitional~levels-env", at_level_three,
               "the layers hold different numbers of waiting calls", [](Stepped&, Stepped& right) {
                 auto& contexts = right.state<levels::env::State>().contexts;
                 if (contexts.at(4).empty()) return false;
                 contexts = contexts.popped(right.runtime.arena, 4).pushed(right.runtime.arena, 2);
                 return true;
               });
}

TEST_CASE("cek~levels-env notices a damaged frame", "[levels]") {
  expect_break("cek~levels-env", "((lambda (x) 0) 7)", "the contexts differ", [](Stepped& left, Stepped&) {
    return spoil(left.runtime.arena, left.state<levels::cek::State>().context);
  });
}

TEST_CASE("only levels~embedding notices a machine that goes wrong one level up", "[levels]") {
  const Plan plan =
      with_start(make_plan({}), "levels-subst", start_with<levels::subst::Transitions<SpoilsWhenRaised>>);
  CHECK(objections(plan, "((lambda (x) 0) 7)") == std::vector<std::string>{"levels~embedding"});
}

}  // namespace lockstep::testing::hierarchy_oracles
