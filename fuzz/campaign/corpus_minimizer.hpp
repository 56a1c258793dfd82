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

/// Decides which inputs a corpus needs. Each counter that was ever hit has one input that answers for it, and
/// an input is kept as long as it answers for one. So a corpus never outgrows the number of counters.
class CorpusMinimizer {
 public:
  struct Decision {
    bool keep = false;
    /// The digests of the inputs that it makes needless.
    std::vector<std::string> displaced;
  };

  /// An input is kept if it hits a new counter, or all those of an input that is a good deal longer.
  Decision consider(std::string_view input, std::span<const std::uint32_t> hits);

  /// The counters that have been hit.
  std::uint64_t coverage() const { return coverage_; }

 private:
  struct Holder {
    std::string digest;
    std::size_t size = 0;
    std::uint32_t held = 0;
    /// Of those, how many the input under consideration hits.
    std::uint32_t matched = 0;
  };

  /// For each counter, a position in `holders_`, of which the first stands for nobody.
  std::vector<std::uint32_t> holder_of_;
  std::vector<Holder> holders_{1};
  std::uint64_t coverage_ = 0;
};

}  // namespace lockstep::campaign
