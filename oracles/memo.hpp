#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace lockstep {

/// The tuples of nodes that have been compared in this run. Nodes never change, so each tuple is compared
/// once, and a step costs only what it made.
///
/// A tuple is kept as a 64-bit fingerprint, so that the table stays in the processor's cache (Wolper and
/// Leroy, "Reliable Hashing without Collision Detection"). Among a million tuples, two share one with odds
/// below 1 in 10 million.
class Memo {
 public:
  /// Forgets everything, and makes room for so many tuples. Growing past `limit` bytes then throws
  /// Arena::Exhausted.
  void reset(std::size_t limit, std::size_t expected = 0);

  /// Whether the tuple is new.
  [[gnu::always_inline]] bool insert(const void* a, const void* b, const void* c) {
    return place(fingerprint(a, b, c, 0)).is_new;
  }

  /// A number that the caller keeps with the tuple, 0 at first. Valid until the next call.
  std::uint32_t& note(const void* a, const void* b, const void* c = nullptr) {
    const auto [index, is_new] = place(fingerprint(a, b, c, 1));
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

  /// Never 0, which marks a free place.
  [[gnu::always_inline]] static std::uint64_t fingerprint(const void* a, const void* b, const void* c,
                                                          std::uint64_t purpose) {
    const auto bits = [](const void* pointer) { return reinterpret_cast<std::uintptr_t>(pointer); };
    const std::uint64_t first = mix(bits(a) ^ 0x9E3779B97F4A7C15U, bits(b) ^ 0xBF58476D1CE4E5B9U);
    return mix(first, bits(c) ^ purpose ^ 0x94D049BB133111EBU) | std::uint64_t{1} << 63U;
  }

  [[gnu::always_inline]] Place place(std::uint64_t key) {
    if (room_ == 0) [[unlikely]] {
      grow();
    }
    for (std::size_t i = key & mask_;; i = (i + 1) & mask_) {
      if (keys_[i] == key) return {i, false};
      if (keys_[i] != 0) continue;
      keys_[i] = key;
      --room_;
      return {i, true};
    }
  }

  void clear(std::size_t places);
  void grow();

  std::vector<std::uint64_t> keys_;
  std::vector<std::uint32_t> notes_;
  std::size_t mask_ = 0;
  /// The tuples that fit before the table has to grow.
  std::size_t room_ = 0;
  std::size_t limit_ = SIZE_MAX;
};

}  // namespace lockstep
