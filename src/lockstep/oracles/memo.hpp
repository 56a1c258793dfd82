#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace lockstep {

/// The tuples of nodes that have been compared in this run. Nodes never change, so each tuple is compared
/// once, and a step costs only what it made.
class Memo {
 public:
  struct Entry {
    const void* a;
    const void* b;
    const void* c;
    std::uint32_t generation;
    /// For the caller; 0 in a new entry.
    std::uint32_t note;
  };

  struct Found {
    /// Valid until the next `insert`.
    Entry& entry;
    bool is_new;
  };

  /// Forgets everything. Growing past `limit` bytes then throws Arena::Exhausted.
  void reset(std::size_t limit);

  Found insert(const void* a, const void* b, const void* c) {
    if (2 * count_ >= entries_.size()) grow();
    const std::size_t mask = entries_.size() - 1;
    for (std::size_t i = hash(a, b, c) & mask;; i = (i + 1) & mask) {
      Entry& entry = entries_[i];
      if (entry.generation != generation_) {
        ++count_;
        entry = {a, b, c, generation_, 0};
        return {entry, true};
      }
      if (entry.a == a && entry.b == b && entry.c == c) return {entry, false};
    }
  }

 private:
  static std::size_t hash(const void* a, const void* b, const void* c) {
    const auto bits = [](const void* pointer) { return reinterpret_cast<std::uintptr_t>(pointer); };
    return ((bits(a) + 31 * bits(b) + 1021 * bits(c)) * 0x9E3779B97F4A7C15U) >> 32U;
  }

  void grow();

  std::vector<Entry> entries_;
  std::size_t count_ = 0;
  std::size_t limit_ = SIZE_MAX;
  std::uint32_t generation_ = 1;
};

}  // namespace lockstep
