#pragma once

#include <span>

#include "language/runtime.hpp"
#include "language/value.hpp"

namespace lockstep {

/// What a primitive does once it has all its arguments. Stops the run and returns null if it has no result.
Value act(Runtime& run, const Primitive& function, std::span<const Value> arguments);

/// A constant that takes the operands of a call, and then stops the run for `reason`.
inline Value failure(Arena& arena, Reason reason, std::uint32_t operands) {
  return primitive(arena, Builtin::fail, operands, static_cast<std::uint32_t>(reason));
}

}  // namespace lockstep
