#include "lockstep/machines/faults/fault.hpp"
#include "lockstep/oracles/oracle.hpp"

namespace lockstep {

std::vector<const Machine*> cps_machines() { return {}; }
std::vector<const Oracle*> cps_oracles() { return {}; }
std::vector<FaultList> cps_fault_lists() { return {}; }

}  // namespace lockstep
