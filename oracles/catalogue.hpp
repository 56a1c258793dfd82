#pragma once

#include <span>
#include <string_view>

#include "oracles/oracle.hpp"

namespace lockstep {

/// Every oracle, in the order in which they are asked.
std::span<const Oracle* const> all_oracles();

/// Throws InputError, with the nearest name, if there is none.
const Oracle& oracle_named(std::string_view name);

}  // namespace lockstep
