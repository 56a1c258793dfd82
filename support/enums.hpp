#pragma once

#include <cstddef>
#include <string_view>

// For enums whose members count up from 0, and which name their underlying type.

namespace lockstep {
namespace detail {

/// The compiler spells a member by its name, and any other value as a cast number: `(Form)37`.
template <auto Value>
consteval bool is_enum_member() {
  const std::string_view signature = __PRETTY_FUNCTION__;
  return signature[signature.find_last_not_of("0123456789]")] != ')';
}

template <class Enum, std::size_t Count = 0>
consteval std::size_t count_enum_members() {
  if constexpr (is_enum_member<static_cast<Enum>(Count)>()) {
    return count_enum_members<Enum, Count + 1>();
  } else {
    return Count;
  }
}

}  // namespace detail

template <class Enum>
inline constexpr std::size_t enum_size = detail::count_enum_members<Enum>();

/// Follows a switch that names every case and returns from each.
[[noreturn]] inline void no_other_case() { __builtin_unreachable(); }

}  // namespace lockstep
