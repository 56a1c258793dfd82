#include "lockstep/machines/faults/fault.hpp"
#include "lockstep/machines/levels/cek.hpp"
#include "lockstep/machines/levels/definitional.hpp"
#include "lockstep/machines/levels/env.hpp"
#include "lockstep/machines/levels/reduction.hpp"
#include "lockstep/machines/levels/subst.hpp"
#include "lockstep/machines/razor/compose.hpp"
#include "lockstep/machines/razor/cps.hpp"
#include "lockstep/machines/razor/direct.hpp"
#include "lockstep/machines/razor/frames.hpp"
#include "lockstep/machines/razor/linear.hpp"
#include "lockstep/machines/razor/stack.hpp"
#include "lockstep/machines/razor/tree.hpp"
#include "lockstep/machines/shift/bytecode.hpp"
#include "lockstep/oracles/oracle.hpp"

namespace lockstep {

extern const Oracle bytecode_vm_oracle, bytecode_invariant_oracle;

namespace bytecode {
extern const FaultList faults;
}  // namespace bytecode

namespace levels {
extern const Oracle definitional_env_oracle, env_subst_oracle, subst_reduction_oracle, embedding_oracle,
    level_one_oracle, level_zero_oracle, plug_decompose_oracle, unique_decomposition_oracle,
    context_as_function_oracle;
extern const FaultList faults;
}  // namespace levels

namespace razor {
extern const Oracle rotation_meaning_oracle, rotation_code_oracle, linear_stack_oracle, append_oracle,
    stack_needs_oracle, linear_needs_oracle;
extern const FaultList faults;
}  // namespace razor

std::vector<const Machine*> levels_machines() {
  return {
      &bytecode::machine,       &levels::reduction::machine,    &levels::subst::machine,
      &levels::env::machine,    &levels::definitional::machine, &levels::cek::machine,
      &razor::direct::machine,  &razor::cps::machine,           &razor::frames::machine,
      &razor::compose::machine, &razor::tree::machine,          &razor::linear::machine,
      &razor::stack::machine,
  };
}

std::vector<const Oracle*> levels_oracles() {
  return {
      &bytecode_vm_oracle,
      &bytecode_invariant_oracle,
      &levels::env_subst_oracle,
      &levels::subst_reduction_oracle,
      &levels::definitional_env_oracle,
      &levels::embedding_oracle,
      &levels::level_one_oracle,
      &levels::level_zero_oracle,
      &levels::plug_decompose_oracle,
      &levels::unique_decomposition_oracle,
      &levels::context_as_function_oracle,
      &razor::rotation_meaning_oracle,
      &razor::rotation_code_oracle,
      &razor::linear_stack_oracle,
      &razor::append_oracle,
      &razor::stack_needs_oracle,
      &razor::linear_needs_oracle,
  };
}

std::vector<FaultList> levels_fault_lists() { return {bytecode::faults, levels::faults, razor::faults}; }

}  // namespace lockstep
