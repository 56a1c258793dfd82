#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <new>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "support/rarely.hpp"

namespace lockstep {

/// Bump allocation for immutable nodes, all freed at once. Destructors never run.
class Arena {
 public:
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  /// Thrown by an allocation that would pass the limit.
  struct Exhausted : std::bad_alloc {};

  Arena() = default;
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() = default;

  template <class T, class... Fields>
  [[gnu::always_inline]] T* make(Fields&&... fields) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) <= alignment);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may well be a pointer.
    return new (allocate<sizeof(T)>()) T{std::forward<Fields>(fields)...};
  }

  /// Room for `count` elements, which the caller fills.
  template <class T>
  std::span<T> array(std::size_t count) {
    static_assert(std::is_trivially_copyable_v<T> && alignof(T) <= alignment);
    // NOLINTNEXTLINE(bugprone-sizeof-expression): T may well be a pointer.
    return {static_cast<T*>(allocate(count * sizeof(T))), count};
  }

  template <class T>
  std::span<const T> copy(std::span<const T> elements) {
    const std::span<T> room = array<T>(elements.size());
    for (std::size_t i = 0; i < room.size(); ++i) room[i] = elements[i];
    return room;
  }

  std::string_view copy(std::string_view text);

  /// Counts memory held elsewhere (a vector, say) against the limit.
  void charge(std::size_t bytes) {
    if (bytes > limit_ - charged_) throw Exhausted{};
    charged_ += bytes;
  }

  /// What counts against the limit so far.
  std::size_t bytes() const { return charged_; }

  /// Forgets every node, and keeps the chunks for the next use.
  void reset(std::size_t limit = unlimited) {
    if (charged_ > 0) forget();
    limit_ = limit;
  }

  /// Like `reset`, but gives back all except the first few chunks.
  void release() {
    reset();
    if (chunks_.size() > chunks_kept) chunks_.resize(chunks_kept);
  }

 private:
  static constexpr std::size_t alignment = 8;
  static constexpr std::size_t chunks_kept = 9;
  using Block = std::unique_ptr<std::byte[]>;

  static constexpr std::size_t aligned(std::size_t bytes) {
    return (bytes + alignment - 1) & ~(alignment - 1);
  }

  [[gnu::always_inline]] void* allocate(std::size_t bytes) {
    bytes = aligned(bytes);
    if (detail::rarely(bytes > static_cast<std::size_t>(end_ - next_))) return allocate_slowly(bytes);
    return std::exchange(next_, next_ + bytes);
  }

  /// Shorter than the other, since the size of a type cannot make the sum overflow.
  template <std::size_t Size>
  [[gnu::always_inline]] void* allocate() {
    constexpr std::size_t bytes = aligned(Size);
    if (detail::rarely(reinterpret_cast<std::uintptr_t>(next_) + bytes >
                       reinterpret_cast<std::uintptr_t>(end_)))
      return allocate_slowly(bytes);
    return std::exchange(next_, next_ + bytes);
  }

  void* allocate_slowly(std::size_t bytes);
  void* allocate_in_new_block(std::size_t bytes);
  void* open_chunk(std::byte* chunk, std::size_t size, std::size_t bytes);
  void forget();

  std::byte* next_ = nullptr;
  std::byte* end_ = nullptr;
  std::vector<Block> chunks_;
  std::vector<Block> oversized_;
  std::size_t chunks_in_use_ = 0;
  std::size_t charged_ = 0;
  std::size_t limit_ = unlimited;
};

}  // namespace lockstep
