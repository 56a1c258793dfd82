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

std::span<const Machine* const> all_machines() {
  static const std::vector<const Machine*> machines = {
      &reduction::machine,  //
      &subst::machine,      //
      &env::machine,        //
      &vm::machine,         //
      &mdefn::machine,      //
      &mdc::machine,        //
      &midc::machine,       //
  };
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
