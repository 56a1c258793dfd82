#include "adapters/lineup.hpp"

#include "machines/catalogue.hpp"
#include "machines/faults/fault.hpp"
#include "oracles/catalogue.hpp"

namespace lockstep {
namespace {

/// The time should go to the outside implementation, so a machine runs only if something asks for it.
void choose_fewest_machines(Selection& selection) {
  for (const std::string& name : selection.oracles) {
    if (name == "all") {
      selection.machines.push_back(name);
      continue;
    }
    for (const std::string_view machine : oracle_named(name).machines) {
      if (!machine.empty()) selection.machines.emplace_back(machine);
    }
  }
  if (!selection.fault.empty()) selection.machines.emplace_back(fault_named(selection.fault).machine_name());
  if (selection.oracles.empty()) selection.oracles = {"answers"};
}

}  // namespace

Lineup make_lineup(Selection selection, std::shared_ptr<const Adapter> against) {
  if (against == nullptr) return make_plan(selection);
  require_known_names(selection);
  const bool judges_space = std::erase(selection.oracles, space_oracle) > 0;
  const bool judges_answers = !judges_space || !selection.oracles.empty();
  if (selection.machines.empty()) choose_fewest_machines(selection);
  selection.machines.emplace_back(reference_machine().name);
  selection.machines.emplace_back(second_reference_machine().name);

  Lineup lineup = make_plan(selection);
  lineup.against = std::move(against);
  lineup.judges_answers = judges_answers;
  lineup.judges_space = judges_space;
  return lineup;
}

}  // namespace lockstep
