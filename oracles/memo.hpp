#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "support/rarely.hpp"

namespace lockstep {

/// The tuples of nodes that have been compared in this run. Nodes never change, so each tuple is compared
/// once, and a step costs only what it made.
///
/// A tuple is kept as a 56-bit fingerprint, so that the table stays in the processor's cache (Wolper and
/// Leroy, "Reliable Hashing without Collision Detection"). Among a million tuples, two share one with odds
/// of about 1 in 100,000.
class Memo {
 public:
  /// Forgets everything, and makes room for so many tuples. Growing past `limit` bytes then throws
  /// Arena::Exhausted.
  void reset(std::size_t limit, std::size_t expected = 0);

  /// Whether the tuple is new.
  [[gnu::always_inline]] bool insert(const void* a, const void* b, const void* c) {
    return place(fingerprint(a, b, c, 0)).is_new;
  }
  [[gnu::always_inline]] bool insert(const void* a, const void* b) { return place(fingerprint(a, b)).is_new; }

  /// A number that the caller keeps with the tuple, 0 at first. Valid until the next call.
  std::uint32_t& note(const void* a, const void* b, const void* c = nullptr) {
    const auto [index, is_new] =
        place(c == nullptr ? fingerprint(a, b) + for_a_note : fingerprint(a, b, c, 1));
    if (is_new) notes_[index] = 0;
    return notes_[index];
  }

 private:
  struct Place {
    std::size_t index;
    bool is_new;
  };

  static std::uint64_t mix(std::uint64_t x, std::uint64_t y) {
    __extension__ const auto product = static_cast<unsigned __int128>(x) * y;
    return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64U);
  }

  static std::uint64_t bits(const void* pointer) { return reinterpret_cast<std::uintptr_t>(pointer); }

  /// The low bits of a fingerprint, which choose its first place, are the sum of two addresses. Nodes that
  /// were made together then get places that are near and yet distinct, where a hash would scatter them and
  /// let some collide. Two pairs with one sum differ in the high bits.
  [[gnu::always_inline]] static std::uint64_t fingerprint(const void* a, const void* b) {
    return (bits(a) * (0x2'7884'7D9B * neighbourhood + 1) + bits(b)) * rounds;
  }

  [[gnu::always_inline]] static std::uint64_t fingerprint(const void* a, const void* b, const void* c,
                                                          std::uint64_t purpose) {
    const std::uint64_t hash = mix(bits(a) ^ purpose ^ 0x9E3779B97F4A7C15U,
                                   bits(b) ^ (bits(c) * 0x94D049BB133111EBU) ^ 0xBF58476D1CE4E5B9U);
    const std::uint64_t near = (bits(a) + bits(b) + purpose * node_size) & (neighbourhood - node_size);
    return ((hash & ~(neighbourhood - node_size)) | near) * rounds;
  }

  std::size_t first_place(std::uint64_t key) const { return key / (node_size * rounds) & mask_; }
  static bool are_of_one_round(std::uint64_t a, std::uint64_t b) {
    return static_cast<std::uint8_t>(a) == static_cast<std::uint8_t>(b);
  }

  [[gnu::always_inline]] Place place(std::uint64_t print) {
    const std::uint64_t key = print + round_;
    const std::size_t i = first_place(key);
    if (keys_[i] == key) return {i, false};
    if (detail::rarely(are_of_one_round(keys_[i], key)) || detail::rarely(room_ == 0))
      return place_elsewhere(key);
    // The nodes that come next will have the places that come next.
    __builtin_prefetch(keys_.data() + ((i + places_ahead) & mask_));
    keys_[i] = key;
    --room_;
    return {i, true};
  }

  Place place_elsewhere(std::uint64_t key);
  void clear(std::size_t places);
  Place grow_for(std::uint64_t print);

  /// The lowest byte of a key counts the times that the table has been emptied. A place with another count is
  /// free, so the table seldom has to be wiped.
  static constexpr std::uint64_t rounds = 256;
  static constexpr std::size_t places_ahead = 24;
  // In bytes.
  static constexpr std::uint64_t node_size = 16;
  static constexpr std::uint64_t neighbourhood = node_size << 18U;
  /// Sets the fingerprint of a pair that has a note apart from that of the same pair in `insert`.
  static constexpr std::uint64_t for_a_note = (std::uint64_t{1} << 63U) + node_size * rounds;

  std::vector<std::uint64_t> keys_ = std::vector<std::uint64_t>(1);
  std::uint64_t round_ = 1;
  /// No place beyond these has been used since the last wipe.
  std::size_t places_used_ = 0;
  std::vector<std::uint32_t> notes_;
  std::size_t mask_ = 0;
  /// The tuples that fit before the table has to grow.
  std::size_t room_ = 0;
  std::size_t limit_ = SIZE_MAX;
};

}  // namespace lockstep
