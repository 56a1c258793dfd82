#pragma once

#include <cstdint>
#include <vector>

namespace lockstep {

/// Where a campaign stood after it had run for `seconds`. Each figure is a total so far.
struct HistoryPoint {
  double seconds = 0;
  std::uint64_t programs = 0;
  std::uint64_t coverage = 0;
  std::uint64_t corpus = 0;
  std::uint64_t findings = 0;
};

/// In order of time.
using History = std::vector<HistoryPoint>;

}  // namespace lockstep
