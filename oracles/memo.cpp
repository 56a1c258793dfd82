#include "oracles/memo.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "support/arena.hpp"

namespace lockstep {
namespace {

constexpr std::size_t fewest_places = 1 << 14;
/// A table up to this size is kept from run to run, and counts against no limit.
constexpr std::size_t places_kept = 1 << 18;
constexpr std::size_t bytes_in_a_place = sizeof(std::uint64_t) + sizeof(std::uint32_t);

}  // namespace

void Memo::reset(std::size_t limit, std::size_t expected) {
  if (keys_.size() > places_kept) *this = Memo{};
  limit_ = limit;
  // A sparse table has few collisions, and a larger one would leave the cache.
  clear(std::bit_ceil(std::clamp(8 * expected, fewest_places, places_kept)));
}

void Memo::clear(std::size_t places) {
  if (++round_ == rounds) {
    std::fill_n(keys_.begin(), std::exchange(places_used_, 0), 0);
    round_ = 1;
  }
  if (keys_.size() < places) keys_.resize(places);
  if (notes_.size() < places) notes_.resize(places);
  places_used_ = std::max(places_used_, places);
  mask_ = places - 1;
  room_ = places / 2;
}

[[gnu::noinline]] Memo::Place Memo::place_elsewhere(std::uint64_t key) {
  std::size_t i = first_place(key);
  for (std::size_t tries = 1; are_of_one_round(keys_[i], key); ++tries) {
    if (keys_[i] == key) return {i, false};
    // The neighbours first, which are in the cache already.
    i = (i + (tries < 4 ? 1 : key >> 40U | 1U)) & mask_;
  }
  if (room_ == 0) return grow_for(key - round_);
  keys_[i] = key;
  --room_;
  return {i, true};
}

[[gnu::noinline]] Memo::Place Memo::grow_for(std::uint64_t print) {
  const std::size_t places = std::max(4 * (mask_ + 1), fewest_places);
  if (places > places_kept && places * bytes_in_a_place > limit_) throw Arena::Exhausted{};
  std::vector<std::pair<std::uint64_t, std::uint32_t>> entries(mask_ / 2 + 2);
  std::size_t count = 0;
  for (std::size_t i = 0; i <= mask_ && i < notes_.size(); ++i) {
    // With no branch, since every second place is in use.
    entries[count] = {keys_[i] - round_, notes_[i]};
    count += keys_[i] % rounds == round_ ? 1 : 0;
  }
  clear(places);
  for (std::size_t i = 0; i < count; ++i) notes_[place(entries[i].first).index] = entries[i].second;
  return place(print);
}

}  // namespace lockstep
