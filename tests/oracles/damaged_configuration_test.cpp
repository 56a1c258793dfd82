#include "machines/prompts/mdc.hpp"
#include "machines/shift/env.hpp"
#include "machines/shift/env_rules.hpp"
#include "machines/shift/subst.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"

// Each program builds a list that holds 7, and throws it away. Part of the way through, the 7 becomes an 8.
// The answer and the number of steps stay as they were, so only a look at the configuration can tell.

namespace lockstep::testing::damaged_configuration {
namespace {

constexpr std::string_view in_a_frame = "(begin (list 7 (+ 1 (+ 2 (+ 3 4)))) 0)";
constexpr std::string_view under_a_delimiter = "(begin (list 7 (reset (+ 1 (+ 2 (+ 3 4))))) 0)";
constexpr std::string_view in_a_continuation = "(begin (reset (list 7 (shift k (+ 1 (begin k 2))))) 0)";
constexpr std::string_view in_a_cell = "(let ((x 1)) (set! x 7) (+ 1 2))";

bool is_seven(Value value) {
  return value != nullptr && value->kind == Kind::integer && as<Integer>(value).number == 7;
}

/// Only beneath the top frame, which is all that the next rule looks at.
template <class F>
Stack<F> spoil(Arena& arena, Stack<F> frames, std::size_t frames_to_spare = 1) {
  std::size_t above = 0;
  for (F frame : frames) {
    if (above >= frames_to_spare && frame.other->kind == Kind::partial &&
        is_seven(as<Partial>(frame.other).argument)) {
      Partial copy = as<Partial>(frame.other);
      copy.argument = integer(arena, 8);
      frame.other = arena.make<Partial>(copy);
      return splice(arena, frames, above, push(arena, frame, frames.drop(above + 1)));
    }
    ++above;
  }
  return frames;
}

struct Context {
  static void damage(Runtime& run, auto& state) { state.context = spoil(run.arena, state.context); }
  static void damage(Runtime& run, mdc::State& state) { state.stack = spoil(run.arena, state.stack); }
};

struct MetaContext {
  static void damage(Runtime& run, auto& state) {
    if (state.meta.empty()) return;
    state.meta = delimit(run.arena, spoil(run.arena, state.meta.top().context, 0), state.meta.rest());
  }
};

struct Continuation {
  static void damage(Runtime& run, auto& state) {
    using Saved =
        std::conditional_t<std::is_same_v<decltype(state.context), Frames>, Captured, env::Captured>;
    if (state.mode != Mode::cont || state.focus->kind != Kind::continuation) return;
    state.focus = run.arena.make<Saved>(*state.focus, spoil(run.arena, as<Saved>(state.focus).context, 0));
  }

  static void damage(Runtime& run, mdc::State& state) {
    if (state.focus->kind != Kind::apply || as<Binary>(state.focus).second->kind != Kind::subcontinuation)
      return;
    const auto& k = as<mdc::Subcontinuation>(as<Binary>(state.focus).second);
    state.focus = apply(run.arena, as<Binary>(state.focus).first,
                        mdc::subcontinuation(run.arena, spoil(run.arena, k.frames, 0), k.prompt));
  }
};

struct Cell {
  static void damage(Runtime& run, auto& /*state*/) {
    for (Value& cell : run.world.cells) cell = is_seven(cell) ? integer(run.arena, 8) : cell;
  }
};

template <class Sound, class Place>
struct Damaged : Sound {
  static typename Sound::State step(Runtime& run, const typename Sound::State& state) {
    typename Sound::State next = Sound::step(run, state);
    if (run.running()) Place::damage(run, next);
    return next;
  }
};

template <class Sound, class Place>
void expect_objection(const std::string& relation, const std::string& machine, std::string_view program) {
  INFO(relation << " on " << program);
  const Plan sound = make_plan({.oracles = {"answers", relation}});
  const Plan damaged = with_start(sound, machine, start_with<Damaged<Sound, Place>>);
  CHECK(objections(sound, program).empty());
  CHECK(objections(damaged, program) == std::vector{relation});

  const auto steps_under = [&](const Plan& plan) {
    const std::vector<Answer> answers = compare(plan, parse_program(program)).answers;
    return std::ranges::find(answers, machine, &Answer::machine)->steps;
  };
  CHECK(steps_under(damaged) == steps_under(sound));
}

template <class Sound>
void expect_objections(const std::string& relation, const std::string& machine) {
  expect_objection<Sound, Context>(relation, machine, in_a_frame);
  expect_objection<Sound, Continuation>(relation, machine, in_a_continuation);
  expect_objection<Sound, Cell>(relation, machine, in_a_cell);
  if constexpr (!std::is_same_v<typename Sound::State, mdc::State>) {
    expect_objection<Sound, MetaContext>(relation, machine, under_a_delimiter);
  }
}

using Env = env::Transitions<env::Rules>;
using Subst = subst::Transitions<subst::Rules>;
using Mdc = mdc::Transitions<mdc::Rules>;

}  // namespace

TEST_CASE("env~subst objects to damage that no answer shows", "[relations]") {
  expect_objections<Env>("env~subst", "env");
  expect_objections<Subst>("env~subst", "subst");
}

TEST_CASE("subst~reduction objects to damage that no answer shows", "[relations]") {
  expect_objections<Subst>("subst~reduction", "subst");
}

TEST_CASE("vm~env objects to damage that no answer shows", "[relations]") {
  expect_objections<Env>("vm~env", "env");
}

TEST_CASE("mdefn~mdc objects to damage that no answer shows", "[relations]") {
  expect_objections<Mdc>("mdefn~mdc", "mdc");
}

TEST_CASE("midc~mdc objects to damage that no answer shows", "[relations]") {
  expect_objections<Mdc>("midc~mdc", "mdc");
}

}  // namespace lockstep::testing::damaged_configuration
