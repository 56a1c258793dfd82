// An outside implementation, in server mode, with several seeded faults at once:
//
//   bench_faulty_server [FAULT…]
//
// It gives the answer of the first faulty machine that differs from the reference. bench/causes.py and the
// tests use it to see how failures are grouped.

#include <deque>
#include <iostream>

#include <nlohmann/json.hpp>

#include "adapters/judge.hpp"
#include "language/case_file.hpp"
#include "language/parser.hpp"
#include "machines/faults/fault.hpp"

namespace {

using namespace lockstep;

constexpr Limits limits{.fuel = 1'000'000};

Plan plan_of(std::string_view machine, std::string_view fault) {
  Plan plan = make_plan({.machines = {std::string(machine)}, .fault = std::string(fault), .limits = limits});
  plan.oracles.clear();
  return plan;
}

/// Some machines need far more steps than the reference, and that is no fault.
bool finishes_when_sound(std::string_view machine, const Expr& program) {
  Harness sound(plan_of(machine, ""));
  sound.test(program);
  return sound.runs().front().outcome.decided();
}

Outcome outcome_of(const Expr& program, Harness& reference, std::deque<Harness>& faulty) {
  reference.test(program);
  const Outcome& right = reference_run(reference).outcome;
  for (Harness& harness : faulty) {
    harness.test(program);
    if (harness.runs().empty()) continue;
    const Outcome& given = harness.runs().front().outcome;
    // A real implementation would signal an error here, or run out of stack.
    if (right.decided() && (given.reason == Reason::unspecified || given.reason == Reason::fuel) &&
        finishes_when_sound(harness.runs().front().machine->name, program))
      return {.reason = Reason::bad_argument};
    if (given.decided() && !expectation_of(right).allows(given)) return given;
  }
  return right;
}

}  // namespace

int main(int argc, char** argv) try {
  Harness reference = reference_harness(limits);
  std::deque<Harness> faulty;
  for (const char* name : std::span(argv, static_cast<std::size_t>(argc)).subspan(1)) {
    faulty.emplace_back(plan_of(fault_named(name).machine_name(), name));
  }
  for (std::string line; std::getline(std::cin, line);) {
    const Outcome outcome = outcome_of(parse_program(line).root(), reference, faulty);
    const nlohmann::json reply{
        {"outcome", name_of(outcome.ending())}, {"value", outcome.value}, {"output", outcome.output}};
    std::cout << reply << '\n' << std::flush;
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
