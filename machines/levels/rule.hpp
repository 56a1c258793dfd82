#pragma once

#include <cstdint>
#include <string_view>

namespace lockstep::levels {

/// `levels-env` is `levels-definitional` with its continuations as data, so the two have the same rules.
enum class Rule : std::uint8_t {
  start,
  constant,
  variable,
  close,
  enter_operator,
  shift,
  reset,
  enter_operand,
  beta,
  delta,
  resume,
  leave,
  climb,
  pop,
  stop,
};

inline constexpr std::string_view rule_names[] = {"start",  "constant", "variable", "closure", "operator",
                                                  "shift",  "reset",    "operand",  "beta",    "delta",
                                                  "resume", "leave",    "climb",    "pop",     "stop"};

}  // namespace lockstep::levels
