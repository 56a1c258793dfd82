#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "fuzz/comparison.hpp"
#include "language/parser.hpp"
#include "oracles/harness.hpp"
#include "oracles/verdict.hpp"

namespace lockstep::testing {

inline Answer answer_on(const std::string& machine, std::string_view source, const Limits& limits = {}) {
  const Plan plan = make_plan({.machines = {machine}, .oracles = {"answers"}, .limits = limits});
  return compare(plan, parse_program(source)).answers.at(0);
}

/// The names of the oracles that object to the program.
inline std::vector<std::string> objections(const Plan& plan, std::string_view source) {
  const Program program = parse_program(source);
  Harness harness(plan);
  std::vector<std::string> names;
  for (const Failure& failure : harness.test_every_way(program.root())) names.push_back(failure.oracle);
  return names;
}

/// The plan, with a machine that starts another way.
inline Plan with_start(Plan plan, std::string_view machine, decltype(Machine::start) start) {
  std::ranges::find(plan.machines, machine, &Machine::name)->start = start;
  return plan;
}

}  // namespace lockstep::testing
