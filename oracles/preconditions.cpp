#include "oracles/preconditions.hpp"

#include "machines/prompts/mdc_abortive.hpp"
#include "machines/prompts/mex_extended.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {
namespace {

/// Whether the program gives push-prompt or abort-to a non-prompt, within the part that `extended` ran. It
/// asks `mdc`, which stops where `mdc-abortive` does and also runs programs that have exceptions.
bool meets_non_prompt(Trial& trial, const Run& extended) {
  if (const Run* const known = trial.run_of(mdc::machine.name)) {
    const Reason reason = known->outcome.reason;
    if (reason != Reason::bad_argument && !is_machine_limit(reason)) return false;
  }
  Runtime run;
  try {
    // Each step of `mdc` takes at least one step of `mex-extended`, except the steps for a
    // `try` or a `throw`.
    const Core core = trial.core();
    Limits limits = trial.limits();
    limits.fuel =
        core.features.meets(feature::exceptions) ? 10 * (extended.steps + core.tags + 1) : extended.steps + 1;
    run.reset(limits);
    const std::unique_ptr<Execution> left = mdc::machine.start(run, trial.core_for(mdc::machine));
    left->run();
    if (run.reason() != Reason::memory)
      return run.reason() == Reason::bad_argument &&
             mdc_abortive::meets_non_prompt(state_of<mdc::State>(*left));
  } catch (const std::bad_alloc&) {
    run.stop(Reason::memory);
  }
  // `mdc` ran out of memory, so the answer is unknown. Keep the run only if it is undecided
  // and not known to loop.
  return extended.outcome.decided() || extended.loops;
}

}  // namespace

void apply_preconditions(Trial& trial) {
  if (!trial.features().meets(feature::abortive)) return;
  const Run* const extended = trial.run_of(mex_extended::machine.name);
  if (extended != nullptr && meets_non_prompt(trial, *extended)) trial.leave_out(mex_extended::machine.name);
}

}  // namespace lockstep
