#include <fmt/format.h>

#include "generators/generate.hpp"
#include "language/parser.hpp"
#include "language/printer.hpp"
#include "machines/catalogue.hpp"
#include "machines/faults/fault.hpp"
#include "machines/shift/bytecode.hpp"
#include "oracles/harness.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"

namespace lockstep::testing::shared_runs {
namespace {

Plan apart(Plan plan) {
  plan.shares_runs = false;
  return plan;
}

/// All that a user could be told of one program.
std::vector<std::string> account_of(Harness& harness, const Expr& program) {
  std::vector<std::string> lines;
  for (const Failure& failure : harness.test(program)) {
    lines.push_back(fmt::format("{} fails: {}", failure.oracle, failure.cause));
    for (const StepSnapshot& snapshot : failure.snapshots)
      lines.push_back(fmt::format("step {}", snapshot.step));
  }
  for (const Run& run : harness.runs()) {
    lines.push_back(fmt::format("{}: {} in {} steps, {} deep", run.machine->name, describe(run.outcome),
                                run.steps, run.max_depth));
  }
  return lines;
}

std::vector<std::string> counts_of(const Harness& harness) {
  const Tally tally = harness.tally();
  std::vector<std::string> lines;
  lines.reserve(tally.oracles.size());
  for (const Tally::OfOracle& oracle : tally.oracles)
    lines.push_back(fmt::format("{}: {} checks on {} programs", oracle.name, oracle.checks, oracle.programs));
  for (const Tally::OfMachine& machine : tally.machines) {
    for (const Tally::Rule& rule : machine.rules)
      lines.push_back(fmt::format("{}/{}: {}", machine.name, rule.name, rule.count));
  }
  return lines;
}

}  // namespace

TEST_CASE("oracles that share runs check as much as oracles with runs of their own", "[recording]") {
  const std::uint64_t fuel = GENERATE(std::uint64_t{40}, fuel_for_generated_programs);
  const Plan plan = make_plan({.limits = {.fuel = fuel}});
  Harness shared(plan);
  Harness unshared(apart(plan));
  Arena arena;
  for (std::uint64_t number = 0; number < 400; ++number, arena.reset()) {
    const Expr& program = *generate(arena, {.seed = 1}, 7 * number);
    INFO(print(program));
    REQUIRE(account_of(shared, program) == account_of(unshared, program));
  }
  CHECK(shared.tally().checks() > 10'000);
  CHECK(counts_of(shared) == counts_of(unshared));
}

TEST_CASE("a step that ends a run and then lacks memory is recorded", "[recording]") {
  const Program program = parse_program("(map 0 (and (display 0) 0))");
  Harness harness(make_plan({.machines = {"env", "vm"}, .limits = {.memory = 16 << 10}}));
  CHECK(harness.test(program.root()).empty());
  CHECK(harness.runs().back().outcome.reason == Reason::unspecified);
}

TEST_CASE("a run that is too long to record is still watched whole", "[recording]") {
  const Program program =
      parse_program("(let loop ((n 2000)) (if (zero? n) 0 (add1 (reset (add1 (shift k (loop (sub1 n))))))))");
  const Plan plan = make_plan({.machines = {"subst", "env", "vm"}});
  Harness shared(plan);
  Harness unshared(apart(plan));
  CHECK(account_of(shared, program.root()) == account_of(unshared, program.root()));
  CHECK(shared.runs().front().steps > 32'768);
  CHECK(counts_of(shared) == counts_of(unshared));
}

TEST_CASE("a machine that works in place runs once for its answer, its relation and its invariant",
          "[recording]") {
  static int starts = 0;
  const auto counted = [](Runtime& run, const Core& core) {
    ++starts;
    return bytecode::machine.start(run, core);
  };
  const Plan plan =
      with_start(make_plan({.machines = {"vm", "bytecode"}, .limits = {.fuel = fuel_for_generated_programs}}),
                 "bytecode", counted);
  const Program program = parse_program("(reset (add1 (shift k (k (k 1)))))");
  Harness shared(plan);
  Harness unshared(apart(plan));
  CHECK(shared.test(program.root()).empty());
  CHECK(std::exchange(starts, 0) == 1);
  CHECK(unshared.test(program.root()).empty());
  CHECK(starts == 3);
  CHECK(counts_of(shared) == counts_of(unshared));
}

TEST_CASE("each seeded fault breaks the same oracles at the same steps, whether runs are shared or not",
          "[recording]") {
  for (const Fault& fault : all_faults()) {
    INFO(fault.name);
    const Program witness = parse_program(fault.witness);
    Harness shared(plan_for(fault));
    Harness unshared(apart(plan_for(fault)));
    CHECK(account_of(shared, witness.root()) == account_of(unshared, witness.root()));
  }
}

}  // namespace lockstep::testing::shared_runs
