#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

#include "oracles/trial.hpp"

namespace lockstep::campaign {

/// Enough that the behaviours of every machine together seldom share a counter.
inline constexpr std::size_t behaviour_counters = std::size_t{1} << 16;

using Counters = std::span<std::uint8_t, behaviour_counters>;

/// Counts what code coverage cannot see: pairs of consecutive rules, the depth at each capture, and the
/// frames that one step takes off or puts back. Depths go by powers of two, and counters stop at 255. It
/// steps the machines of that family (of all, if it is empty) through the trial's program once more.
void count_behaviours(Trial& trial, std::string_view family, Counters counters);

}  // namespace lockstep::campaign
