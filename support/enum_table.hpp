#pragma once

#include <array>
#include <cstddef>

#include "support/enums.hpp"

namespace lockstep {

template <class Enum>
constexpr std::size_t index_of(Enum member) {
  return static_cast<std::size_t>(member);
}

/// Every member, in order.
template <class Enum>
inline constexpr std::array<Enum, enum_size<Enum>> enum_members = [] {
  std::array<Enum, enum_size<Enum>> members{};
  for (std::size_t i = 0; i < members.size(); ++i) members[i] = static_cast<Enum>(i);
  return members;
}();

/// Whether the table has one row for each member of an enum, in order. `key` is the column that names it.
template <class Row, std::size_t Size, class Enum>
constexpr bool has_row_for_each(const std::array<Row, Size>& table, Enum Row::* key) {
  for (std::size_t i = 0; i < Size; ++i) {
    if (index_of(table[i].*key) != i) return false;
  }
  return Size == enum_size<Enum>;
}

}  // namespace lockstep
