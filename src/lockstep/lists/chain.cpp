#include "lockstep/machines/faults/fault.hpp"
#include "lockstep/oracles/chain/events.hpp"

namespace lockstep {
namespace chain {

extern const std::span<const Machine* const> stages;
extern const Oracle linearization_oracle, stack_extraction_oracle, stack_invariant_oracle,
    delinearization_oracle, flattening_law_oracle, flattening_relation_oracle;
extern const FaultList interpreter_faults, compiler_faults;

}  // namespace chain

std::vector<const Machine*> chain_machines() { return {chain::stages.begin(), chain::stages.end()}; }

// A report leads with the first oracle that objects. `events` knows the whole chain, and the rest are in its
// order.
std::vector<const Oracle*> chain_oracles() {
  using namespace chain;
  return {
      &events_oracle,          &linearization_oracle,  &stack_extraction_oracle,   &stack_invariant_oracle,
      &delinearization_oracle, &flattening_law_oracle, &flattening_relation_oracle};
}

std::vector<FaultList> chain_fault_lists() { return {chain::interpreter_faults, chain::compiler_faults}; }

}  // namespace lockstep
