#pragma once

#include <span>
#include <string_view>

#include "machines/machine.hpp"

namespace lockstep {

/// Every machine. Neighbours in the list are neighbours in a derivation, so the first two that disagree
/// point at one transformation.
std::span<const Machine* const> all_machines();

/// Throws InputError, with the nearest name, if there is none.
const Machine& machine_named(std::string_view name);

/// The machine that judges outside implementations.
const Machine& reference_machine();

/// The machine that checks the reference. It too runs every dialect, but by way of `lower`.
const Machine& second_reference_machine();

}  // namespace lockstep
