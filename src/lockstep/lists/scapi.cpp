#include "lockstep/machines/faults/fault.hpp"
#include "lockstep/oracles/oracle.hpp"

namespace lockstep {

std::vector<const Machine*> scapi_machines() { return {}; }
std::vector<const Oracle*> scapi_oracles() { return {}; }
std::vector<FaultList> scapi_fault_lists() { return {}; }

}  // namespace lockstep
