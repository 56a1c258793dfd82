#pragma once

#include <cstdint>
#include <string>

namespace lockstep {

/// What a campaign has spent on one fuzz target, and has to show for it.
struct TargetTally {
  std::string name;
  /// Summed over the jobs.
  double seconds = 0;
  std::uint64_t inputs = 0;
  /// The counters that were hit: edges of the code, pairs of rules and depths.
  std::uint64_t coverage = 0;
  std::uint64_t corpus = 0;
};

}  // namespace lockstep
