#include "lockstep/machines/faults/fault.hpp"

#include "lockstep/machines/catalogue.hpp"
#include "lockstep/support/spelling.hpp"

namespace lockstep {

std::vector<FaultList> chain_fault_lists();
std::vector<FaultList> levels_fault_lists();
std::vector<FaultList> cps_fault_lists();
std::vector<FaultList> scapi_fault_lists();
std::vector<FaultList> core_fault_lists();

Machine Fault::faulty_machine() const {
  Machine machine = machine_named(machine_name());
  if (start != nullptr) machine.start = start;
  if (translation != nullptr) machine.translation = translation;
  return machine;
}

std::span<const Fault> all_faults() {
  static const std::vector<Fault> faults = [] {
    std::vector<Fault> joined;
    for (const auto& lists : {core_fault_lists(), chain_fault_lists(), levels_fault_lists(),
                              cps_fault_lists(), scapi_fault_lists()}) {
      for (const FaultList list : lists) joined.insert(joined.end(), list.begin(), list.end());
    }
    return joined;
  }();
  return faults;
}

const Fault& fault_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Fault& fault : all_faults()) {
    if (fault.name == name) return fault;
    names.push_back(fault.name);
  }
  reject_name("fault", name, names);
}

}  // namespace lockstep
