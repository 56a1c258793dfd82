#include <fmt/format.h>

#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"

// How the cost of a run grows with its program, in steps, frames and words. bench/growth.cpp has the seconds.

namespace lockstep::testing::growth {
namespace {

/// Each function calls the one before it.
std::string chain_of_definitions(int count) {
  std::string text = "(define (f0 x) x)\n";
  for (int i = 1; i <= count; ++i) text += fmt::format("(define (f{} x) (f{} (+ x 1)))\n", i, i - 1);
  return text + fmt::format("(f{} 0)", count);
}

std::string generator_loop(int rounds) {
  return fmt::format(
      "(define (numbers) (reset (let loop ((i 0)) (if (< i {}) (begin (shift k (cons i k)) (loop (add1 i))) "
      "#f))))"
      "(let sum ((next (numbers)) (total 0)) (if next (sum ((cdr next) 0) (+ total (car next))) total))",
      rounds);
}

TEST_CASE("every machine and oracle takes a thousand definitions within a small budget", "[costs]") {
  const Plan plan = make_plan({.limits = {.fuel = 1'000'000, .memory = 64 << 20}});
  const Comparison comparison = compare(plan, parse_program(chain_of_definitions(1000)));
  CHECK(comparison.status() == Status::passed);
  for (const Answer& answer : comparison.answers) {
    INFO(answer.machine);
    CHECK(answer.outcome.value == "1000");
  }
}

TEST_CASE("17,000 definitions give their answer", "[costs]") {
  const std::string machine = GENERATE("source", "mdc", "env");
  CHECK(answer_on(machine, chain_of_definitions(17'000), {.memory = 64 << 20}).outcome.value == "17000");
}

TEST_CASE("a long body means what a short one does", "[costs]") {
  std::string padding;
  for (int i = 0; i < 40; ++i) padding += fmt::format("(define unused{} (display {}))", i, i % 10);
  const auto [rest, expected] = GENERATE(table<std::string, std::string>({
      {"(define a b) (define b 1) a", "error: unassigned"},
      {"(define n 0) (define (next!) (set! n (add1 n)) n) (next!) (list (next!) n)", "(2 2)"},
      {"(define (f) (g)) (define (g) (let ((unused3 3)) unused3)) (f)", "3"},
      {"(define n 0) (shift k (k 0) (k 0)) (set! n (add1 n)) n", "2"},
  }));
  const Comparison comparison = compare(make_plan({}), parse_program(padding + rest));
  CHECK(comparison.status() == Status::passed);
  const Outcome& outcome = comparison.answers.back().outcome;
  CHECK(describe({.reason = outcome.reason, .value = outcome.value}) == expected);
}

TEST_CASE("a generator loop runs in constant depth on the machines for prompts", "[costs]") {
  const std::string machine = GENERATE("source", "mdefn", "mdc", "midc", "scapi");
  INFO(machine);
  const Answer answer = answer_on(machine, generator_loop(10'000));
  CHECK(answer.outcome.value == "49995000");
  CHECK(answer.max_depth == answer_on(machine, generator_loop(10)).max_depth);
}

TEST_CASE("what bytecode copies counts as work", "[costs]") {
  const Answer answer = answer_on("bytecode", generator_loop(10'000));
  CHECK(answer.outcome.reason == Reason::work);
  CHECK(answer.words_copied <= 3 * Limits{}.work);
  CHECK(answer_on("bytecode", generator_loop(1000)).outcome.value == "499500");
}

}  // namespace
}  // namespace lockstep::testing::growth
