#include "machines/cps/one_shot.hpp"
#include "machines/cps/recycling.hpp"
#include "machines/cps/stack.hpp"
#include "machines/cps/swap.hpp"
#include "oracles/verdict.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"

// Each program has a frame λv. v 7 c, whose result is thrown away. While that frame waits, its 7 becomes
// an 8. The answer stays as it was, so only a look at the configuration can tell.

namespace lockstep::cps::damaged_stack {
namespace {

using segmented::Segment;

std::string waiting_under(int depth) {
  return "(define (under n) (if (zero? n) 0 (+ 1 (under (- n 1)))))"
         "(define (identity-after n) (under n) (lambda (x) x))"
         "(begin ((identity-after " +
         std::to_string(depth) + ") 7) 0)";
}

/// The continuation is captured and dropped, and the stack itself is left by an escape.
constexpr std::string_view only_in_a_continuation =
    "(add1 (let/cc out ((let/cc k (begin (list k) (out 0))) 7)))";

void spoil(Arena& arena, Term& frame) {
  const auto& c = as<Receiver>(frame);
  const auto& e = as<Serious>(c.body);
  if (e.argument->kind != Kind::integer || as<Integer>(e.argument).number != 7) return;
  frame = receiver(arena, c.parameter, serious(arena, e.function, integer(arena, 8), e.continuation));
}

void spoil(Arena& arena, std::span<Term> frames) {
  for (Term& frame : frames) spoil(arena, frame);
}

/// Once the stack is this deep, anywhere in it.
struct InStack {
  static inline std::size_t depth = 0;

  static void damage(Runtime& run, stack::State& state) {
    if (depth_of(state) != depth) return;
    stack::Frames spoiled;
    for (Term frame : reverse(run.arena, state.frames)) {
      spoil(run.arena, frame);
      spoiled = push(run.arena, frame, spoiled);
    }
    state.frames = spoiled;
  }

  static void damage(Runtime& run, swapping::State& state) {
    if (depth_of(state) == depth) spoil(run.arena, state.frames.all());
  }

  static void damage(Runtime& run, segmented::State& state) {
    if (depth_of(state) != depth) return;
    spoil(run.arena, {state.cache, state.count});
    for (Segment* s = state.heap; s != nullptr; s = s->beneath) spoil(run.arena, {s->frames, s->count});
  }
};

template <class Sound>
struct Damaged : Sound {
  static void step(Runtime& run, typename Sound::State& state) {
    if constexpr (std::is_void_v<decltype(Sound::step(run, state))>) {
      Sound::step(run, state);
    } else if (const auto next = Sound::step(run, state); run.running()) {
      state = next;
    }
    InStack::damage(run, state);
  }
};

struct DamagedCopy : swapping::Rules {
  static Term capture(Runtime& run, const swapping::Frames& phi) {
    const std::span<Term> copy = run.arena.array<Term>(phi.size());
    std::ranges::copy(phi.all(), copy.begin());
    spoil(run.arena, copy);
    return run.arena.make<swapping::Swap>(head(Sort::captured), copy);
  }
};

template <class Sound>
struct DamagedCapture : Sound {
  static Term capture(Runtime& run, segmented::State& state) {
    const Term sound = Sound::capture(run, state);
    if (state.heap == nullptr) return sound;
    Segment* const copy = run.arena.make<Segment>(*state.heap);
    copy->frames = run.arena.array<Term>(run.limits().segment_size).data();
    std::copy_n(state.heap->frames, copy->count, copy->frames);
    spoil(run.arena, {copy->frames, copy->count});
    return run.arena.make<segmented::Captured>(head(Sort::captured), copy);
  }
};

/// Gives the step at which the relation breaks.
std::uint64_t expect_objection(const std::string& relation, decltype(Machine::start) start,
                               std::string_view source, std::size_t segment_size) {
  INFO(relation << " with segments of " << segment_size << " on " << source);
  const Plan sound = make_plan(
      {.machines = {relation.substr(0, relation.find('~')), relation.substr(relation.find('~') + 1)},
       .oracles = {"answers", relation},
       .limits = {.segment_size = segment_size},
       .varies_segment_size = false});
  CHECK(testing::objections(sound, source).empty());
  Harness harness(testing::with_start(sound, relation.substr(0, relation.find('~')), start));
  const Program program = parse_program(source);
  const std::span<const Failure> failures = harness.test(program.root());
  REQUIRE(failures.size() == 1);
  CHECK(failures[0].oracle == relation);
  return failures[0].snapshots.at(0).step;
}

template <class R>
using InSegments = segmented::Transitions<R>;

}  // namespace

TEST_CASE("each relation objects to a damaged frame long before it returns", "[cps]") {
  const auto [relation, start] = GENERATE(table<std::string, decltype(Machine::start)>({
      {"cps-stack~cps-standard", start_with<Damaged<stack::Transitions<stack::Rules>>>},
      {"cps-swap~cps-standard", start_with<Damaged<swapping::Transitions<swapping::Rules>>>},
      {"cps-segmented~cps-swap", start_with<Damaged<InSegments<segmented::Rules>>>},
      {"cps-recycling~cps-segmented", start_with<Damaged<InSegments<recycling::Rules>>>},
      {"cps-one-shot~cps-segmented", start_with<Damaged<InSegments<one_shot::Rules>>>},
  }));
  const std::size_t segment_size = GENERATE(1, 3, 64);
  InStack::depth = GENERATE(6, 200);
  // The two runs are alike until the shorter turns back, so the objection came on the way down.
  CHECK(expect_objection(relation, start, waiting_under(210), segment_size) ==
        expect_objection(relation, start, waiting_under(300), segment_size));
}

TEST_CASE("each relation objects to a damaged continuation that is never called", "[cps]") {
  const auto [relation, start] = GENERATE(table<std::string, decltype(Machine::start)>({
      {"cps-swap~cps-standard", start_with<swapping::Transitions<DamagedCopy>>},
      {"cps-segmented~cps-swap", start_with<InSegments<DamagedCapture<segmented::Rules>>>},
      {"cps-recycling~cps-segmented", start_with<InSegments<DamagedCapture<recycling::Rules>>>},
      {"cps-one-shot~cps-segmented", start_with<InSegments<DamagedCapture<one_shot::Rules>>>},
  }));
  expect_objection(relation, start, only_in_a_continuation, GENERATE(1, 64));
}

}  // namespace lockstep::cps::damaged_stack
