#pragma once

#include <optional>
#include <span>

#include "oracles/shapes/traits.hpp"

namespace lockstep {

/// Whether a witness that lacks each of a fault's needs most likely shows that fault all the same. If so,
/// gives the needs to add to the fault's. `slips` says that it can be shrunk into a program that has them.
/// `sample` has the traits of some generated programs.
std::optional<Traits> needs_if_one_fault(std::span<const Traits> of_fault, const Traits& of_witness,
                                         bool slips, std::span<const Traits> sample);

}  // namespace lockstep
