#include <pthread.h>

#include "generators/generate.hpp"
#include "machines/catalogue.hpp"
#include "machines/chain/host.hpp"
#include "oracles/verdict.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"

namespace lockstep::testing::stages {
namespace {

const std::vector<std::string> stage_names = {"definitional", "eval1", "eval2", "eval3", "eval4",  "eval5",
                                              "eval6",        "eval7", "eval8", "eval9", "eval10", "eval11"};

bool nests_host_calls(std::string_view stage) { return stage.size() == 5 && stage != "eval9"; }

Comparison on_every_stage(const std::string& source, const std::vector<std::string>& oracles = {}) {
  return compare(make_plan({.machines = stage_names, .oracles = oracles}), parse_program(source));
}

void expect_everywhere(const Comparison& comparison, std::string_view value) {
  CHECK(comparison.status() == Status::passed);
  REQUIRE(comparison.answers.size() == stage_names.size());
  for (const Answer& answer : comparison.answers) {
    INFO(answer.machine);
    CHECK(describe(answer.outcome) == value);
  }
}

/// Each has `depth` nested calls at its deepest, and gives that number.
std::string resets(std::size_t depth) {
  return "(define (f n) (if (zero? n) 0 (add1 (reset (f (sub1 n)))))) (f " + std::to_string(depth) + ")";
}

std::string resumes(std::size_t depth) {
  return "(define (f n) (if (zero? n) 0 (begin (shift k (add1 (k 0))) (f (sub1 n))))) (f " +
         std::to_string(depth) + ")";
}

std::string repeated(std::string_view text, std::size_t count) {
  std::string result;
  for (std::size_t i = 0; i < count; ++i) result += text;
  return result;
}

/// On a thread with far less stack than the deepest nest of calls takes.
Comparison on_a_small_stack(const std::string& source) {
  struct Job {
    std::string source;
    Comparison result;
  } job{source};
  const auto work = [](void* pointer) -> void* {
    Job& own = *static_cast<Job*>(pointer);
    own.result = on_every_stage(own.source, {"answers"});
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, std::size_t{1} << 20);
  pthread_t thread{};
  const int failure = pthread_create(&thread, &attributes, work, &job);
  pthread_attr_destroy(&attributes);
  REQUIRE(failure == 0);
  pthread_join(thread, nullptr);
  return job.result;
}

struct Observed {
  Outcome outcome;
  RuleCounts rules;
  EventDigest events;
  std::size_t depth;

  bool operator==(const Observed&) const = default;
};

/// Takes single steps, and then runs to the end.
Observed observe(Trial& trial, const Machine& machine, std::uint64_t single_steps) {
  const std::unique_ptr<Execution> execution = trial.watch(machine, 0);
  for (; single_steps > 0 && execution->running(); --single_steps) execution->step();
  execution->run();
  const Runtime& run = execution->runtime();
  return {run.outcome(), run.rule_counts(), run.events(), run.max_depth()};
}

}  // namespace

TEST_CASE("the stages stand between env and vm, in order", "[chain]") {
  const auto machines = all_machines();
  auto next = std::ranges::find(machines, "env", &Machine::name) + 1;
  for (const std::string& name : stage_names) CHECK((*next++)->name == name);
  CHECK((*next)->name == "vm");
}

TEST_CASE("every stage gives the paper's answers", "[chain]") {
  expect_everywhere(on_every_stage("(+ 1 (reset (+ 2 (shift k (* 3 (k (k 4)))))))"), "25");
  expect_everywhere(
      on_every_stage(R"(((reset (string-append (shift k (lambda (x) (k x))) "world")) "Hello "))"),
      R"("Hello world")");
  expect_everywhere(on_every_stage("(list (reset (shift k (k (car 0)))))"), "error: bad-argument");
}

TEST_CASE("a name that lowering binds hides none of the program's", "[chain]") {
  expect_everywhere(on_every_stage("(let ((_ 1) (%t 2)) 0 (or #f (list _ %t)))"), "(1 2)");
}

TEST_CASE("every stage recurses 110,000 deep, and captures all of it", "[chain]") {
  const Comparison comparison = on_every_stage(
      "(define (f n) (if (zero? n) (shift k (k 0)) (add1 (f (sub1 n))))) (f 110000)", {"events"});
  expect_everywhere(comparison, "110000");
  for (const Answer& answer : comparison.answers) CHECK(answer.max_depth >= 110'000);
}

TEST_CASE("every stage compiles and runs programs at the nesting limit", "[chain]") {
  constexpr std::size_t n = max_nesting - 2;
  const std::string close = repeated(")", n);
  expect_everywhere(on_a_small_stack(repeated("(add1 ", n) + "0" + close), std::to_string(n));
  expect_everywhere(on_a_small_stack("(define (f x) f) " + repeated("(", n) + "f" + repeated(" 0)", n)),
                    "#<procedure>");
  expect_everywhere(on_a_small_stack(repeated("(reset ", n) + "1" + close), "1");
  expect_everywhere(on_a_small_stack(repeated("(shift k ", n) + "1" + close), "1");
}

TEST_CASE("nested calls go as deep as stated, on any stack, and no deeper", "[chain]") {
  const auto program = GENERATE(&resets, &resumes);
  constexpr std::size_t limit = chain::max_nested_calls;
  expect_everywhere(on_a_small_stack(program(limit)), std::to_string(limit));

  // The relation meets the limit step by step.
  const Comparison beyond = on_every_stage(program(limit + 1), {"answers", "events", "eval2~eval3"});
  CHECK(beyond.status() == Status::passed);
  for (const Answer& answer : beyond.answers) {
    INFO(answer.machine);
    CHECK(describe(answer.outcome) ==
          (nests_host_calls(answer.machine) ? "undecided: depth" : std::to_string(limit + 1)));
  }
}

TEST_CASE("memory may run out deep inside nested calls", "[chain]") {
  for (const std::string& stage : stage_names) {
    INFO(stage);
    CHECK(answer_on(stage, resets(10'000), {.memory = std::size_t{1} << 21}).outcome.reason ==
          Reason::memory);
  }
}

TEST_CASE("stepping through nested calls does what making them does", "[chain]") {
  Trial trial({.fuel = fuel_for_generated_programs});
  Arena arena;
  std::uint64_t resumed = 0;
  for (std::uint64_t number = 0; number < 300; ++number) {
    trial.begin(*generate(arena, {.dialects = {Dialect::shift}, .seed = 1}, number));
    for (const std::string& stage : stage_names) {
      INFO(stage << " on program " << number);
      const Machine& machine = machine_named(stage);
      const Observed whole = observe(trial, machine, 0);
      const bool is_same =
          observe(trial, machine, UINT64_MAX) == whole && observe(trial, machine, number % 60) == whole;
      REQUIRE(is_same);
      if (stage == "eval1") resumed += whole.rules[static_cast<std::size_t>(chain::InterpreterRule::resume)];
    }
  }
  CHECK(resumed > 100);
}

TEST_CASE("the interpreters are as deep as env, and the compiled stages as vm", "[chain]") {
  constexpr std::string_view program =
      "(+ 1 (reset (+ 2 (shift k (* 3 (k (k 4)))) (let ((x 0)) (+ 1 (+ 2 x))))))";
  for (std::size_t i = 0; i < stage_names.size(); ++i) {
    INFO(stage_names[i]);
    CHECK(answer_on(stage_names[i], program).max_depth == answer_on(i < 8 ? "env" : "vm", program).max_depth);
  }
}

}  // namespace lockstep::testing::stages
