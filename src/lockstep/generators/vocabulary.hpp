#pragma once

#include <bit>
#include <cstdint>
#include <initializer_list>
#include <string_view>
#include <vector>

#include "lockstep/language/dialect.hpp"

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

/// What a literal may hold, beside the integers of 30 bits that every implementation has.
enum class DataKind : std::uint8_t { boolean, string, symbol, list, large_integer };

using Forms = EnumSet<Form>;
using Builtins = EnumSet<Builtin>;
using Data = EnumSet<DataKind>;

/// The forms, builtins and kinds of data that a program may use. At first, all of them.
struct Vocabulary {
  Forms forms = Forms::through(Form::push_delim_subcont);
  Builtins builtins = Builtins::through(Builtin::call_cc);
  Data data = Data::through(DataKind::large_integer);
  /// Whether a shift or reset may be above level 1.
  bool levels = true;

  bool has(Form form) const { return forms.has(form); }
  bool has(Builtin builtin) const { return builtins.has(builtin); }
  bool has(DataKind datum) const { return data.has(datum); }

  /// Takes out what an adapter lists under `without`: a keyword, a builtin, or a kind of data together with
  /// the builtins that make it. Throws InputError, with the nearest name, for any other name.
  void remove(std::string_view name);

  /// Every name that `remove` takes.
  static std::vector<std::string_view> names();

  /// Leaves out the control operators that need other features than these.
  Vocabulary within(Features features) const;

  bool allows(const Expr& program) const;
  /// Leaves out the children.
  bool allows_node(const Expr& expr) const;

  bool operator==(const Vocabulary&) const = default;
};

}  // namespace lockstep
