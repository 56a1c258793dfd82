#include "lockstep/machines/cps/one_shot.hpp"
#include "lockstep/machines/cps/recycling.hpp"
#include "lockstep/machines/cps/stack.hpp"
#include "lockstep/machines/cps/standard.hpp"
#include "lockstep/machines/cps/swap.hpp"
#include "lockstep/machines/faults/fault.hpp"
#include "lockstep/oracles/cps/oracles.hpp"

namespace lockstep {

extern const FaultList cps_term_faults, cps_stack_faults, cps_segment_faults;

std::vector<const Machine*> cps_machines() {
  using namespace cps;
  return {&standard::machine,  &stack::machine,     &swapping::machine,
          &segmented::machine, &recycling::machine, &one_shot::machine};
}

std::vector<const Oracle*> cps_oracles() {
  using namespace cps;
  return {&stack_standard_oracle,
          &swap_standard_oracle,
          &segmented_swap_oracle,
          &recycling_segmented_oracle,
          &one_shot_segmented_oracle,
          &second_class_oracle,
          &beta_oracle,
          &strip_name_oracle,
          &swap_cost_oracle,
          &capture_cost_oracle,
          &segments_made_oracle,
          &free_list_oracle,
          &shot_oracle};
}

std::vector<FaultList> cps_fault_lists() { return {cps_term_faults, cps_stack_faults, cps_segment_faults}; }

}  // namespace lockstep
