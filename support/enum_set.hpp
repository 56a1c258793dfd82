#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <functional>
#include <initializer_list>

#include "support/enum_table.hpp"

namespace lockstep {

/// A set of the members of an enum, with a bit for each.
template <class Enum>
class EnumSet {
 public:
  constexpr EnumSet() = default;
  // Unrolled, a list of constants folds into its bits.
  [[gnu::always_inline]] constexpr EnumSet(std::initializer_list<Enum> members) {
#pragma GCC unroll 8
    for (const Enum member : members) add(member);
  }

  template <class Test>
  static constexpr EnumSet where(Test test) {
    EnumSet set;
    for (const Enum member : enum_members<Enum>) {
      if (test(member)) set.add(member);
    }
    return set;
  }

  static constexpr EnumSet all() {
    EnumSet set;
#pragma GCC unroll 4
    for (std::uint64_t& word : set.words_) word = ~std::uint64_t{0};
    set.words_.back() >>= word_count * word_size - enum_size<Enum>;
    return set;
  }

  /// Takes its bits from `next_word()`, 64 at a time.
  template <class NextWord>
  static constexpr EnumSet from_bits(NextWord next_word) {
    EnumSet set;
#pragma GCC unroll 4
    for (std::uint64_t& word : set.words_) word = next_word();
    return set & all();
  }

  constexpr void add(Enum member) { words_[word_of(member)] |= bit_of(member); }

  constexpr bool has(Enum member) const { return (words_[word_of(member)] & bit_of(member)) != 0; }
  constexpr bool empty() const { return *this == EnumSet(); }
  constexpr bool meets(EnumSet other) const { return !(*this & other).empty(); }
  constexpr bool includes(EnumSet other) const { return (other - *this).empty(); }

  constexpr unsigned size() const {
    unsigned count = 0;
    for (const std::uint64_t word : words_) count += ones_in(word);
    return count;
  }

  /// The member at position `index`, counted from the lowest member of the set.
  constexpr Enum operator[](unsigned index) const {
    constexpr unsigned few = 3;
    std::size_t word = 0;
    for (; word + 1 < word_count && index >= ones_in(words_[word]); ++word) index -= ones_in(words_[word]);
    std::uint64_t rest = words_[word];
    // The first few with no branch, since most indices are small and random.
#pragma GCC unroll 4
    for (unsigned dropped = 0; dropped < few; ++dropped) rest &= rest - (index > dropped ? 1U : 0U);
    for (; index > few; --index) rest &= rest - 1;
    return static_cast<Enum>(word * word_size + static_cast<std::size_t>(std::countr_zero(rest)));
  }

  constexpr EnumSet operator|(EnumSet other) const { return combined(other, std::bit_or{}); }
  constexpr EnumSet operator&(EnumSet other) const { return combined(other, std::bit_and{}); }
  constexpr EnumSet operator-(EnumSet other) const { return combined(*this & other, std::bit_xor{}); }
  constexpr bool operator==(const EnumSet& other) const {
    std::uint64_t difference = 0;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < word_count; ++i) difference |= words_[i] ^ other.words_[i];
    return difference == 0;
  }

 private:
  static constexpr std::size_t word_size = 64;
  static constexpr std::size_t word_count = (enum_size<Enum> + word_size - 1) / word_size;

  static constexpr std::size_t word_of(Enum member) {
    return word_count == 1 ? 0 : index_of(member) / word_size;
  }
  static constexpr std::uint64_t bit_of(Enum member) {
    return std::uint64_t{1} << index_of(member) % word_size;
  }
  /// Without a flag for the processor, `std::popcount` is a call into a shared library.
  static constexpr unsigned ones_in(std::uint64_t word) {
    word -= word >> 1U & 0x5555555555555555U;
    word = (word & 0x3333333333333333U) + (word >> 2U & 0x3333333333333333U);
    return static_cast<unsigned>(((word + (word >> 4U)) & 0x0F0F0F0F0F0F0F0FU) * 0x0101010101010101U >> 56U);
  }

  template <class Operator>
  constexpr EnumSet combined(EnumSet other, Operator combine) const {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < word_count; ++i) other.words_[i] = combine(words_[i], other.words_[i]);
    return other;
  }

  std::array<std::uint64_t, word_count> words_{};
};

}  // namespace lockstep
