#include "oracles/reduction_laws.hpp"

#include "oracles/answers.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {

// β on that function is the step that resume takes, so even the number of steps must be the same.
Verdict check_context_as_function(Trial& trial, const Machine& machine,
                                  decltype(Machine::start) start_variant) {
  const Run& run = *trial.run_of(machine.name);
  Machine variant = machine;
  variant.start = start_variant;
  const std::unique_ptr<Execution> execution = trial.watch(variant, 0);
  if (execution == nullptr) return {};
  execution->run();
  const Outcome outcome = execution->runtime().outcome();
  const bool is_decided = outcome.decided() && run.outcome.decided();
  Verdict verdict{.checks = is_decided ? 1U : 0U};
  if (conflict_between(run.outcome, outcome, true) ||
      (is_decided && run.steps != execution->runtime().steps())) {
    verdict.failure = {.machines = {std::string(variant.name)},
                       .cause = "with λx.⟨C[x]⟩ for each captured C, the run gives " + describe(outcome) +
                                " in " + std::to_string(execution->runtime().steps()) + " steps, against " +
                                std::to_string(run.steps)};
  }
  return verdict;
}

}  // namespace lockstep
