#include "oracles/invariant.hpp"

#include "oracles/snapshot.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {

Verdict watch(Invariant& invariant, const Machine& machine, Execution& execution) {
  Verdict verdict;
  try {
    for (; execution.running(); execution.step()) {
      ++verdict.checks;
      if (invariant.holds()) continue;
      verdict.failure = {.machines = {std::string(machine.name)},
                         .cause = std::string(invariant.difference().what),
                         .snapshots = {snapshot_of(machine, execution, invariant.difference().trails[0])}};
      break;
    }
  } catch (const std::bad_alloc&) {
    return verdict.given_up();  // The invariant's own memory is bounded like a run's. It held up to here.
  }
  return execution.runtime().reason() == Reason::memory ? verdict.given_up() : verdict;
}

}  // namespace lockstep
