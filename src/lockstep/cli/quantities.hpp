#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "lockstep/fuzz/check.hpp"

// The values of flags. Each throws an InputError that shows what it wants.

namespace lockstep::cli {

/// Digits, which may be grouped by commas or underscores.
std::uint64_t parse_number(std::string_view text, std::uint64_t least = 0, std::uint64_t most = UINT64_MAX);

/// 500ms, 30s, 10m, 8h, 2d or 1h30m, in seconds. A bare number is seconds.
double parse_duration(std::string_view text);

/// 512M, 64MiB, 1.5G and the like, in bytes. The units are powers of 1024.
std::size_t parse_memory(std::string_view text);

/// I/N
Shard parse_shard(std::string_view text);

/// a,b,c
std::vector<std::string> parse_names(std::string_view text);

}  // namespace lockstep::cli
