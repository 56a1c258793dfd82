#include "lockstep/machines/catalogue.hpp"

#include <vector>

#include "lockstep/machines/prompts/mdc.hpp"
#include "lockstep/machines/prompts/mdefn.hpp"
#include "lockstep/machines/prompts/midc.hpp"
#include "lockstep/machines/shift/env.hpp"
#include "lockstep/machines/shift/reduction.hpp"
#include "lockstep/machines/shift/subst.hpp"
#include "lockstep/machines/shift/vm.hpp"
#include "lockstep/support/spelling.hpp"

namespace lockstep {

std::vector<const Machine*> chain_machines();
std::vector<const Machine*> levels_machines();
std::vector<const Machine*> cps_machines();
std::vector<const Machine*> scapi_machines();

std::span<const Machine* const> all_machines() {
  static const std::vector<const Machine*> machines = [] {
    std::vector<const Machine*> all;
    for (const auto& part : {{&reduction::machine, &subst::machine, &env::machine},
                             chain_machines(),
                             {&vm::machine},
                             levels_machines(),
                             cps_machines(),
                             {&mdefn::machine, &mdc::machine, &midc::machine},
                             scapi_machines()})
      all.insert(all.end(), part.begin(), part.end());
    return all;
  }();
  return machines;
}

const Machine& machine_named(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Machine* machine : all_machines()) {
    if (machine->name == name) return *machine;
    names.push_back(machine->name);
  }
  reject_name("machine", name, names);
}

const Machine& reference_machine() { return mdc::machine; }

}  // namespace lockstep
