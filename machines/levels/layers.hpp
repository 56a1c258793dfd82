#pragma once

#include "language/dialect.hpp"
#include "machines/shift/meta.hpp"

// The CPS hierarchy of Biernacka, Biernacki and Danvy, "An Operational Foundation for Delimited
// Continuations". A machine at level n has n+1 layers: of contexts, or of continuations.

namespace lockstep::levels {

inline constexpr Features features = feature::general | feature::shift | feature::levels;

/// The level at which a program runs. Level 0 is a machine of its own, `cek`.
inline unsigned level_of(const Core& core) { return std::max(core.levels, 1U); }

/// The layers from the second on, lowest first.
template <class T>
using Layers = Stack<Waiting<T>>;

template <class T>
Layers<T> layer(Arena& arena, const T& lowest, Layers<T> above) {
  return push(arena, Waiting<T>{lowest, depth_of(lowest) + depth_of(above)}, above);
}

/// `count` copies of the layer `each`, under `above`.
template <class T>
Layers<T> repeat(Arena& arena, const T& each, std::size_t count, Layers<T> above) {
  for (; count > 0; --count) above = layer(arena, each, above);
  return above;
}

/// The first `count` layers of `lower`, under `above`. It recurses once for each level.
template <class T>
Layers<T> join(Arena& arena, Layers<T> lower, std::size_t count, Layers<T> above) {
  return count == 0 ? above : layer(arena, lower.top().context, join(arena, lower.rest(), count - 1, above));
}

}  // namespace lockstep::levels
