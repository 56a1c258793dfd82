#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "machines/machine.hpp"

namespace lockstep {

/// A plausible mistake in one rule, kept to show that the oracles would notice it.
struct Fault {
  /// MACHINE/NAME
  std::string_view name;
  std::string_view summary;
  /// A small program that shows the fault.
  std::string_view witness;
  /// Whichever of `start` and `translation` is set replaces the machine's own.
  decltype(Machine::start) start = nullptr;
  Translation translation = nullptr;

  std::string_view machine_name() const { return name.substr(0, name.find('/')); }

  /// The machine, with this fault in it.
  Machine faulty_machine() const;
};

std::span<const Fault> all_faults();

/// Throws InputError, with the nearest name, if there is none.
const Fault& fault_named(std::string_view name);

/// Each file in this folder makes one of these, at namespace scope.
using FaultList = std::span<const Fault>;

}  // namespace lockstep
