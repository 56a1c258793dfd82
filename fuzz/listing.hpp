#pragma once

#include <string_view>

#include "reports/results.hpp"

namespace lockstep {

/// `kind` is "machines", "oracles", "faults", "dialects" or "adapters". Throws InputError for any other.
Listing list(std::string_view kind);

}  // namespace lockstep
