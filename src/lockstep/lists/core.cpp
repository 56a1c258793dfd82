#include "lockstep/machines/faults/fault.hpp"
#include "lockstep/oracles/oracle.hpp"

namespace lockstep {

extern const FaultList reduction_faults, env_faults, vm_faults, prompts_faults;
std::vector<FaultList> core_fault_lists() {
  return {reduction_faults, env_faults, vm_faults, prompts_faults};
}

}  // namespace lockstep
