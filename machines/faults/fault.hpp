#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "machines/machine.hpp"
#include "machines/shared_code.hpp"

namespace lockstep {

/// A plausible mistake in one rule, kept to show that the oracles would notice it.
struct Fault {
  /// PLACE/NAME. The place is a machine, or else the code that machines share: lower, delta or translation.
  std::string_view name;
  std::string_view summary;
  /// A small program that shows the fault.
  std::string_view witness;
  /// Whichever of `start` and `translation` is set replaces the machine's own.
  decltype(Machine::start) start = nullptr;
  Translation translation = nullptr;

  decltype(Machine::start_from_source) start_from_source = nullptr;
  /// For a fault in the translation into prompts: the same fault in the variant that `scapi` runs.
  Translation translation_for_scapi = nullptr;
  SharedCode shared = {};

  std::string_view place() const { return name.substr(0, name.find('/')); }
  bool is_shared() const { return place() == "lower" || place() == "delta" || place() == "translation"; }
  /// The machine that has it; for a shared fault, one such machine that runs every dialect.
  std::string_view machine_name() const { return is_shared() ? "mdc" : place(); }

  /// Whether that machine runs the faulty code.
  bool reaches(const Machine& machine) const;
  /// Puts the fault into a machine that it reaches.
  void plant_in(Machine& machine) const;
  /// The machine of `machine_name`, with this fault in it.
  Machine faulty_machine() const;
};

std::span<const Fault> all_faults();

/// Throws InputError, with the nearest name, if there is none.
const Fault& fault_named(std::string_view name);

/// Each file in this folder makes one of these, at namespace scope.
using FaultList = std::span<const Fault>;

}  // namespace lockstep
