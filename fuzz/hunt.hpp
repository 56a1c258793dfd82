#pragma once

#include <span>

#include "fuzz/check.hpp"
#include "machines/faults/fault.hpp"

namespace lockstep {

/// When another oracle finds a fault first, the oracle `answers` gets this many programs to find it alone.
inline constexpr std::uint64_t programs_for_answers_alone = 20'000;

/// Searches for each fault in turn, within the bounds that `options` sets for one search. Without
/// dialects in `options`, it takes those that the faulty machine runs.
Report hunt(std::span<const Fault> faults, const CheckOptions& options);

}  // namespace lockstep
