#include "oracles/memo.hpp"

#include <algorithm>
#include <bit>

#include "support/arena.hpp"

namespace lockstep {
namespace {

constexpr std::size_t fewest_places = 256;
/// A table up to this size is kept from run to run, and counts against no limit.
constexpr std::size_t places_kept = 1 << 16;
constexpr std::size_t bytes_in_a_place = sizeof(std::uint64_t) + sizeof(std::uint32_t);

}  // namespace

void Memo::reset(std::size_t limit, std::size_t expected) {
  if (keys_.size() > places_kept) *this = Memo{};
  limit_ = limit;
  // A sparse table has few collisions, which saves more time than clearing the larger table costs.
  clear(std::bit_ceil(std::clamp(4 * expected, fewest_places, places_kept)));
}

void Memo::clear(std::size_t places) {
  keys_.assign(places, 0);
  if (notes_.size() < places) notes_.resize(places);
  mask_ = places - 1;
  room_ = places / 2;
}

void Memo::grow() {
  const std::size_t places = std::max(4 * keys_.size(), fewest_places);
  if (places > places_kept && places * bytes_in_a_place > limit_) throw Arena::Exhausted{};
  const std::vector<std::uint64_t> keys = keys_;
  const std::vector<std::uint32_t> notes(notes_.data(), notes_.data() + keys.size());
  clear(places);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    if (keys[i] != 0) notes_[place(keys[i]).index] = notes[i];
  }
}

}  // namespace lockstep
