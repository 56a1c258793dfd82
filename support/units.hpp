#pragma once

#include <cstddef>
#include <string>
#include <string_view>

// Amounts as people write them. Each throws an InputError that shows what it wants.

namespace lockstep {

/// 500ms, 30s, 10m, 8h, 2d or 1h30m, in seconds. A bare number is seconds.
double parse_duration(std::string_view text);

/// 512M, 64MiB, 1.5G and the like, in bytes. The units are powers of 1024.
std::size_t parse_memory(std::string_view text);

/// Throws the InputError "'text' is not `wanted`".
[[noreturn]] void reject_value(std::string_view text, const std::string& wanted);

}  // namespace lockstep
