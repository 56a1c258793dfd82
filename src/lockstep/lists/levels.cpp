#include "lockstep/machines/faults/fault.hpp"
#include "lockstep/oracles/oracle.hpp"

namespace lockstep {

namespace bytecode {
extern const Machine machine;
extern const FaultList faults;
}  // namespace bytecode

extern const Oracle bytecode_vm_oracle, bytecode_invariant_oracle;

std::vector<const Machine*> levels_machines() { return {&bytecode::machine}; }
std::vector<const Oracle*> levels_oracles() { return {&bytecode_vm_oracle, &bytecode_invariant_oracle}; }
std::vector<FaultList> levels_fault_lists() { return {bytecode::faults}; }

}  // namespace lockstep
