#pragma once

#include <cstdint>
#include <vector>

#include "language/value.hpp"

namespace lockstep {

/// One bijection between the prompts of two runs, which only grows.
class PromptRenaming {
 public:
  /// Whether the two prompts correspond, pairing them if both are unpaired. Each must be
  /// below its run's counter.
  bool pairs(Value left, std::uint64_t left_counter, Value right, std::uint64_t right_counter) {
    const std::uint64_t l = as<Numbered>(left).number;
    const std::uint64_t r = as<Numbered>(right).number;
    if (l >= left_counter || r >= right_counter) return false;
    if (l >= renamed_.size()) renamed_.resize(2 * l + 8, unpaired);
    if (r >= is_taken_.size()) is_taken_.resize(2 * r + 8);
    if (renamed_[l] == unpaired && !is_taken_[r]) {
      renamed_[l] = r;
      is_taken_[r] = true;
    }
    return renamed_[l] == r;
  }

 private:
  static constexpr std::uint64_t unpaired = UINT64_MAX;
  std::vector<std::uint64_t> renamed_;
  std::vector<bool> is_taken_;
};

}  // namespace lockstep
