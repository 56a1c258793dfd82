#include "fuzz/campaign/corpus_minimizer.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "fuzz/campaign/targets.hpp"

namespace lockstep::campaign {

// Not sanitized: the compiler's counters lie between AddressSanitizer's guard zones, and this runs after
// every input, so it must be fast.
__attribute__((no_sanitize("address", "undefined"))) void add_hit_counters(
    std::span<const std::uint8_t> counters, std::uint32_t first, std::vector<std::uint32_t>& hits) {
  const std::uint8_t* const bytes = counters.data();
  const std::size_t size = counters.size();
  for (std::size_t begin = 0; begin < size; begin += sizeof(std::uint64_t)) {
    std::uint64_t word = 1;
    if (begin + sizeof word <= size) std::memcpy(&word, bytes + begin, sizeof word);
    if (word == 0) continue;
    for (std::size_t i = begin; i < begin + sizeof word && i < size; ++i) {
      if (bytes[i] != 0) hits.push_back(first + static_cast<std::uint32_t>(i));
    }
  }
}

CorpusMinimizer::Decision CorpusMinimizer::consider(std::string_view input,
                                                    std::span<const std::uint32_t> hits) {
  if (hits.empty()) return {};
  holder_of_.resize(std::max<std::size_t>(holder_of_.size(), std::ranges::max(hits) + 1));
  for (const std::uint32_t hit : hits) holders_[holder_of_[hit]].matched = 0;
  for (const std::uint32_t hit : hits) ++holders_[holder_of_[hit]].matched;

  // A margin keeps the corpus from being rewritten for the sake of a byte.
  const auto gives_way = [&](const Holder& holder) {
    return holder.matched == holder.held && 8 * input.size() <= 7 * holder.size;
  };
  Decision decision;
  Holder newcomer{.size = input.size()};
  for (const std::uint32_t hit : hits) {
    Holder& holder = holders_[holder_of_[hit]];
    const bool is_new = holder_of_[hit] == 0;
    if (!is_new && !gives_way(holder)) continue;
    coverage_ += is_new ? 1 : 0;
    if (!holder.digest.empty()) decision.displaced.push_back(std::exchange(holder.digest, {}));
    holder_of_[hit] = static_cast<std::uint32_t>(holders_.size());
    ++newcomer.held;
  }
  decision.keep = newcomer.held > 0;
  if (!decision.keep) return decision;
  newcomer.digest = digest_of(input);
  holders_.push_back(std::move(newcomer));
  return decision;
}

}  // namespace lockstep::campaign
