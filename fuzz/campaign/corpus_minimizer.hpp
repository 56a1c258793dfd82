#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep::campaign {

/// Appends the positions of the counters that are not zero, counted from `first`.
void add_hit_counters(std::span<const std::uint8_t> counters, std::uint32_t first,
                      std::vector<std::uint32_t>& hits);

/// Decides which inputs a corpus needs. Each coverage counter that was ever hit is assigned to one input, its
/// holder. Only holders are kept, so a corpus never outgrows the number of counters.
class CorpusMinimizer {
 public:
  struct Decision {
    bool keep = false;
    /// The digests of the inputs that the new input replaces.
    std::vector<std::string> displaced;
  };

  /// An input is kept if it reaches new coverage. It also replaces an input if it is at least an eighth
  /// shorter and hits every counter that that input holds.
  Decision consider(std::string_view input, std::span<const std::uint32_t> hits);

  /// How many distinct counters have been hit.
  std::uint64_t coverage() const { return coverage_; }

 private:
  struct Holder {
    std::string digest;
    std::size_t size = 0;
    std::uint32_t held = 0;
    /// How many of the `held` counters the input under consideration hits.
    std::uint32_t matched = 0;
  };

  /// For each counter, the index of its holder in `holders_`. Index 0 is a dummy, and means no holder.
  std::vector<std::uint32_t> holder_of_;
  std::vector<Holder> holders_{1};
  std::uint64_t coverage_ = 0;
};

}  // namespace lockstep::campaign
