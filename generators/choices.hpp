#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <utility>

namespace lockstep {

/// Random words from elsewhere: RapidCheck, say.
class ChoiceSource {
 public:
  virtual ~ChoiceSource() = default;
  virtual std::uint64_t next() = 0;
};

/// Every decision of a generator. C++ leaves the order of a call's arguments open, so never draw in two of
/// them: a seed must give the same program under every compiler. A braced list is safe.
class Choices {
 public:
  /// One of many independent streams that a seed gives.
  Choices(std::uint64_t seed, std::uint64_t stream)
      : state_(mix(mix(seed + step) ^ stream) + step), next_(stir(state_)) {}
  explicit Choices(ChoiceSource& source) : source_(&source) {}

  [[gnu::always_inline]] std::uint64_t word() {
    return source_ == nullptr ? finish(next_stirred()) : from_source();
  }

  /// Gives 0 if the bound is 0.
  [[gnu::always_inline]] std::uint32_t below(std::size_t bound) {
    // `finish` would change only the lowest of the bits that are used.
    const std::uint64_t bits = source_ == nullptr ? next_stirred() : from_source();
    return static_cast<std::uint32_t>(((bits >> 32) * bound) >> 32);
  }
  /// Both ends are included.
  [[gnu::always_inline]] std::uint32_t between(std::uint32_t low, std::uint32_t high) {
    return low + below(high - low + 1);
  }
  [[gnu::always_inline]] bool one_in(std::uint32_t count) { return below(count) == 0; }
  [[gnu::always_inline]] bool percent(std::uint32_t share) { return below(100) < share; }

  /// `rare` one time in `count`, and with no branch for the processor to guess wrong.
  template <class T>
  [[gnu::always_inline]] T pick(std::uint32_t count, const T& rare, const T& usual) {
    const T both[] = {usual, rare};
    return both[one_in(count) ? 1 : 0];
  }

  template <class Collection>
  auto among(const Collection& items) {
    return items[below(items.size())];
  }

  template <class T>
  T among(std::initializer_list<T> items) {
    return items.begin()[below(items.size())];
  }

 private:
  // SplitMix64, of Steele, Lea and Flood, "Fast Splittable Pseudorandom Number Generators".
  static constexpr std::uint64_t step = 0x9E3779B97F4A7C15U;
  static constexpr std::uint64_t stir(std::uint64_t bits) {
    bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9U;
    return (bits ^ (bits >> 27)) * 0x94D049BB133111EBU;
  }
  static constexpr std::uint64_t finish(std::uint64_t bits) { return bits ^ (bits >> 31); }
  static constexpr std::uint64_t mix(std::uint64_t bits) { return finish(stir(bits)); }

  [[gnu::always_inline]] std::uint64_t next_stirred() { return std::exchange(next_, stir(state_ += step)); }

  [[gnu::cold, gnu::noinline]] std::uint64_t from_source() { return source_->next(); }

  std::uint64_t state_ = 0;
  /// Made ahead: nearly every word decides a branch, which should not have to wait for it.
  std::uint64_t next_ = 0;
  ChoiceSource* source_ = nullptr;
};

}  // namespace lockstep
