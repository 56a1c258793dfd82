#pragma once

#include <string>

#include "adapters/adapter.hpp"
#include "oracles/harness.hpp"

namespace lockstep {

/// Where a program comes from. Somebody who writes (k) or (k 1 2) is taken to mean what Lockstep does.
enum class Author : std::uint8_t { generator, user };

/// Why an outside implementation is not held to a program.
struct KeptBack {
  /// Empty if it is held to it.
  std::string reason;
  /// Set if the program relies on something that a generator should have avoided, and so may draw again.
  bool is_avoidable = false;

  explicit operator bool() const { return !reason.empty(); }
};

inline constexpr std::string_view uses_unspecified_value =
    "it depends on a value that Scheme leaves unspecified";

/// For the program that the harness last tested. The harness must have the reference machine.
KeptBack kept_back(const Adapter& adapter, const Expr& program, const Harness& harness, Author author);

}  // namespace lockstep
