#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <new>
#include <span>
#include <type_traits>
#include <vector>

#include "language/name.hpp"

namespace lockstep {

/// The names in scope during a walk, innermost last, each with a `Meaning`.
template <class Meaning>
class Scope {
 public:
  struct Entry {
    Name name;
    Meaning meaning;
    std::uint32_t next_in_bucket = none;
  };

  std::size_t size() const { return size_; }
  std::span<const Entry> entries() const { return {is_small() ? few_.entries : many_.data(), size_}; }

  [[gnu::always_inline]] void bind(Name name, Meaning meaning = {}) {
    if (!is_small() || size_ == few_names) [[unlikely]]
      return bind_among_many(name, meaning);
    new (&few_.entries[size_++]) Entry{name, meaning};
  }

  /// Leaves every binding made since the scope had this size.
  void truncate(std::size_t size) {
    size_ = std::min(size_, size);
    if (!is_small()) truncate_many();
  }

  /// The innermost meaning of `name`, or null. Valid until the next `bind`.
  const Meaning* find(Name name) const {
    if (is_small()) {
      for (std::size_t i = size_; i-- > 0;) {
        if (few_.entries[i].name == name) return &few_.entries[i].meaning;
      }
      return nullptr;
    }
    for (std::uint32_t i = buckets_[bucket(name)]; i != none; i = many_[i].next_in_bucket) {
      if (many_[i].name == name) return &many_[i].meaning;
    }
    return nullptr;
  }

 private:
  static_assert(std::is_trivially_copyable_v<Entry>);
  static constexpr std::uint32_t none = UINT32_MAX;

  /// Until it has more names than this, a scope allocates nothing and is searched linearly.
  static constexpr std::size_t few_names = 16;

  /// Left as it is until a name is bound.
  union Few {
    Few() : nothing() {}

    bool nothing;
    Entry entries[few_names];
  };

  bool is_small() const { return buckets_.empty(); }
  std::size_t bucket(Name name) const { return name.hash() & (buckets_.size() - 1); }

  void link(std::size_t index) {
    std::uint32_t& head = buckets_[bucket(many_[index].name)];
    many_[index].next_in_bucket = head;
    head = static_cast<std::uint32_t>(index);
  }

  [[gnu::noinline]] void bind_among_many(Name name, Meaning meaning) {
    if (is_small()) many_.assign(few_.entries, few_.entries + size_);
    if (size_ >= buckets_.size()) {
      buckets_.assign(std::bit_ceil(4 * size_), none);
      for (std::size_t i = 0; i < size_; ++i) link(i);
    }
    many_.push_back({name, meaning});
    link(size_++);
  }

  [[gnu::noinline]] void truncate_many() {
    for (; many_.size() > size_; many_.pop_back())
      buckets_[bucket(many_.back().name)] = many_.back().next_in_bucket;
  }

  std::size_t size_ = 0;
  std::vector<Entry> many_;
  std::vector<std::uint32_t> buckets_;
  Few few_;
};

/// A scope that only says which names are bound.
using NameSet = Scope<bool>;

}  // namespace lockstep
