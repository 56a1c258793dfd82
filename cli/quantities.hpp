#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "fuzz/check.hpp"
#include "support/units.hpp"

// The values of flags. Each throws an InputError that shows what it wants.

namespace lockstep::cli {

/// Digits, which may be grouped by commas or underscores.
std::uint64_t parse_number(std::string_view text, std::uint64_t least = 0, std::uint64_t most = UINT64_MAX);

/// Parses I/N, as in 0/4.
Shard parse_shard(std::string_view text);

/// Parses a list of names, as in a,b,c.
std::vector<std::string> parse_names(std::string_view text);

}  // namespace lockstep::cli
