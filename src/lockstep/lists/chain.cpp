#include "lockstep/machines/faults/fault.hpp"
#include "lockstep/oracles/oracle.hpp"

namespace lockstep {

std::vector<const Machine*> chain_machines() { return {}; }
std::vector<const Oracle*> chain_oracles() { return {}; }
std::vector<FaultList> chain_fault_lists() { return {}; }

}  // namespace lockstep
