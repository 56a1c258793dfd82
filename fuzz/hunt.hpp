#pragma once

#include <span>

#include "fuzz/check.hpp"
#include "machines/faults/fault.hpp"

namespace lockstep {

/// How many programs comparing answers alone gets for a fault that another oracle found first.
inline constexpr std::uint64_t programs_for_answers_alone = 20'000;

/// Searches for each fault in turn, within the bounds that `options` sets for one search. Without
/// dialects in `options`, it takes those that the faulty machine runs.
Report hunt(std::span<const Fault> faults, const CheckOptions& options);

}  // namespace lockstep
