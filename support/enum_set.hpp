#pragma once

#include <bit>
#include <cstdint>
#include <initializer_list>

namespace lockstep {

/// A set of the members of an enum that has at most 64.
template <class Enum>
class EnumSet {
 public:
  constexpr EnumSet() = default;
  constexpr explicit EnumSet(std::uint64_t bits) : bits_(bits) {}
  constexpr EnumSet(std::initializer_list<Enum> members) {
    for (const Enum member : members) bits_ |= bit(member);
  }

  /// Every member up to and including `last`.
  static constexpr EnumSet through(Enum last) { return EnumSet(2 * bit(last) - 1); }

  constexpr bool has(Enum member) const { return (bits_ & bit(member)) != 0; }
  constexpr bool empty() const { return bits_ == 0; }
  constexpr bool meets(EnumSet other) const { return !(*this & other).empty(); }
  constexpr bool includes(EnumSet other) const { return (other - *this).empty(); }
  constexpr unsigned size() const { return static_cast<unsigned>(std::popcount(bits_)); }

  /// Counts from the lowest member.
  constexpr Enum operator[](unsigned index) const {
    std::uint64_t rest = bits_;
    for (; index > 0; --index) rest &= rest - 1;
    return static_cast<Enum>(std::countr_zero(rest));
  }

  constexpr EnumSet operator|(EnumSet other) const { return EnumSet(bits_ | other.bits_); }
  constexpr EnumSet operator&(EnumSet other) const { return EnumSet(bits_ & other.bits_); }
  constexpr EnumSet operator-(EnumSet other) const { return EnumSet(bits_ & ~other.bits_); }
  constexpr bool operator==(const EnumSet&) const = default;

 private:
  static constexpr std::uint64_t bit(Enum member) {
    return std::uint64_t{1} << static_cast<unsigned>(member);
  }

  std::uint64_t bits_ = 0;
};

}  // namespace lockstep
