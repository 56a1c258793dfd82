#include "machines/prompts/mex_extended.hpp"
#include "machines/scapi/scapi.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"

// Each program holds a 7 somewhere and never uses it. Part of the way through, that 7 becomes an 8. The
// answer and the steps stay as they were, so only a look at the configuration can tell.

namespace lockstep::testing::prompt_relations {
namespace {

bool is_seven(Value value) {
  return value != nullptr && value->kind == Kind::integer && as<Integer>(value).number == 7;
}

/// Turns `[list 7]` into `[list 8]`.
bool spoil(Arena& arena, Value& value) {
  if (value->kind != Kind::partial || !is_seven(as<Partial>(value).argument)) return false;
  value = arena.make<Partial>(*value, as<Partial>(value).function, integer(arena, 8));
  return true;
}

Frames spoiled(Arena& arena, Frames frames) {
  std::size_t above = 0;
  for (Frame frame : frames) {
    if (above > 0 && spoil(arena, frame.other))
      return splice(arena, frames, above, push(arena, frame, frames.drop(above + 1)));
    ++above;
  }
  return frames;
}

void in_cells(Runtime& run) {
  for (Value& cell : run.world.cells) cell = is_seven(cell) ? integer(run.arena, 8) : cell;
}

/// Beneath the top of the stack, in a fragment, in a closure and in the cells.
void damage(Runtime& run, scapi::State& state) {
  scapi::Host& host = state.host;
  std::vector<scapi::HostFrame> frames(host.frames().begin(), host.frames().end());
  for (std::size_t i = 0; i + 2 < frames.size(); ++i) {
    if (!spoil(run.arena, frames[i].node)) continue;
    while (host.frames().size() > i) host.pop();
    for (; i < frames.size(); ++i) host.push(frames[i]);
  }
  Value& value = host.control.node;
  if (value->kind == Kind::subcontinuation) {
    auto k = as<scapi::Subcontinuation>(value);
    frames.assign(k.fragment.frames.begin(), k.fragment.frames.end());
    for (scapi::HostFrame& frame : frames) spoil(run.arena, frame.node);
    k.fragment.frames = run.arena.copy(std::span<const scapi::HostFrame>(frames));
    value = run.arena.make<scapi::Subcontinuation>(k);
  } else if (value->kind == Kind::closure) {
    auto closure = as<scapi::Closure>(value);
    if (closure.environment.empty() || !is_seven(closure.environment.top())) return in_cells(run);
    closure.environment = push(run.arena, integer(run.arena, 8), closure.environment.rest());
    value = run.arena.make<scapi::Closure>(closure);
  }
  in_cells(run);
}

struct DamagedScapi : scapi::Transitions<scapi::Rules> {
  static void step(Runtime& run, State& state) {
    Transitions::step(run, state);
    if (run.running()) damage(run, state);
  }
};

struct DamagedExtended : mex_extended::Transitions<mex_extended::Rules> {
  static State step(Runtime& run, const State& state) {
    State next = Transitions::step(run, state);
    next.base.stack = spoiled(run.arena, next.base.stack);
    in_cells(run);
    return next;
  }
};

/// An identifier that is skipped is never seen in a term.
struct SkipsIdentifiers : mex_extended::Rules {
  static mex_extended::State new_identifier(Arena& arena, Frames d, std::uint64_t q) {
    return {{prompt(arena, q), d}, q + 2};
  }
};

/// An entry at the bottom of the parallel stack, which no search reaches.
struct ListsAStranger : scapi::Transitions<scapi::Rules> {
  static void step(Runtime& run, State& state) {
    Transitions::step(run, state);
    Stack<scapi::Listed>& parallel = state.library.parallel;
    if (parallel.size() == 3)
      parallel = append(run.arena, parallel,
                        push(run.arena, scapi::Listed{prompt(run.arena, 99), 1}, Stack<scapi::Listed>{}));
  }
};

void expect_objection(const std::string& oracle, const std::string& machine, decltype(Machine::start) start,
                      std::string_view program) {
  INFO(oracle << " on " << program);
  const Plan sound = make_plan(
      {.machines = {"midc", "scapi", "mdc-abortive", "mex-extended"}, .oracles = {"answers", oracle}});
  CHECK(objections(sound, program).empty());
  CHECK(objections(with_start(sound, machine, start), program) == std::vector{oracle});
}

constexpr std::string_view under_a_prompt =
    "(begin (list 7 (push-prompt (new-prompt) (+ 1 (+ 2 (+ 3 4))))) 0)";
constexpr std::string_view in_a_cell = "(let ((x 1)) (set! x 7) (+ 1 2))";

}  // namespace

TEST_CASE("scapi~midc objects to damage that no answer shows", "[relations]") {
  for (const std::string_view program :
       {under_a_prompt, in_a_cell, std::string_view("(reset (list 7 (shift k 0)))"),
        std::string_view("(let ((x 7)) (begin (lambda (y) x) 0))")}) {
    expect_objection("scapi~midc", "scapi", start_with<DamagedScapi>, program);
  }
}

TEST_CASE("with exceptions, scapi~midc objects to another δ, and to another order", "[relations]") {
  expect_objection("scapi~midc", "scapi", start_with<DamagedScapi>,
                   "(try a (throw a (list 7 (+ 1 (+ 2 3)))) (lambda (x) 0))");
  const Plan eager = make_plan({.machines = {"midc", "scapi"}, .fault = "scapi/handler-evaluated-first"});
  CHECK(objections(eager, "(try a (throw a (add1 1)) (begin (sub1 1) add1))") ==
        std::vector<std::string>{"scapi~midc"});
}

TEST_CASE("with exceptions, a long stretch of β alone is no alarm", "[relations]") {
  const Plan plan = make_plan({.machines = {"midc", "scapi"}, .limits = {.fuel = 100'000}});
  CHECK(objections(plan, "(try a ((lambda (x) (x x)) (lambda (x) (x x))) add1)").empty());
  CHECK(objections(plan,
                   "(let ((two (lambda (f) (lambda (x) (f (f x))))))"
                   " (try a (throw a ((((two two) (two two)) (lambda (x) x)) 0)) add1))")
            .empty());
}

TEST_CASE("scapi-invariant objects to an entry that no search would reach", "[relations]") {
  expect_objection("scapi-invariant", "scapi", start_with<ListsAStranger>, "(reset (reset (add1 0)))");
}

TEST_CASE("mdc-abortive~mex-extended objects to damage that no answer shows", "[relations]") {
  const std::string relation = "mdc-abortive~mex-extended";
  expect_objection(relation, "mex-extended", start_with<DamagedExtended>, under_a_prompt);
  expect_objection(relation, "mex-extended", start_with<DamagedExtended>, in_a_cell);
  expect_objection(relation, "mex-extended", start_with<mex_extended::Transitions<SkipsIdentifiers>>,
                   "(new-prompt)");
}

TEST_CASE("the oracles of scapi and mex-extended follow a run that gets ever deeper", "[relations]") {
  // Any of them would take minutes here if a step cost the whole stack.
  const Plan plan = make_plan({.oracles = {"scapi~midc", "scapi-invariant", "mdc-abortive~mex-extended"},
                               .limits = {.fuel = 200'000}});
  const Program program = parse_program(
      "(define p (new-prompt))"
      "(push-prompt p ((lambda (f) (f f)) (lambda (f) (add1 (f f)))))");
  Harness harness(plan);
  CHECK(harness.test(program.root()).empty());
  for (const Tally::OfOracle& oracle : harness.tally().oracles) CHECK(oracle.checks > 20'000);
}

}  // namespace lockstep::testing::prompt_relations
