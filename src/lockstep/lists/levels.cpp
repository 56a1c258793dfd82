#include "lockstep/machines/faults/fault.hpp"
#include "lockstep/oracles/oracle.hpp"

namespace lockstep {

std::vector<const Machine*> levels_machines() { return {}; }
std::vector<const Oracle*> levels_oracles() { return {}; }
std::vector<FaultList> levels_fault_lists() { return {}; }

}  // namespace lockstep
