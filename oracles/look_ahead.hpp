#pragma once

#include <cstddef>
#include <cstdint>

#include "machines/frame.hpp"

namespace lockstep {

/// In a recording of a reduction semantics, each step has left a new spine of nodes, root last, and then the
/// frames that decompose it. They have long left the processor's cache, and a walk down the spine would wait
/// for one after another. So this asks now for what the next step has probably left.
template <class State>
[[gnu::always_inline]] inline void fetch_next_spine(const State& state, bool with_frames = false) {
  constexpr std::size_t line = 64;
  constexpr std::size_t frame = sizeof(Frame) + 2 * sizeof(void*);
  const std::size_t depth = depth_of(state.parts);
  const std::uintptr_t first = reinterpret_cast<std::uintptr_t>(state.term) + depth * frame;
  const std::size_t bytes = depth * (sizeof(Binary) + (with_frames ? frame : 0)) + 3 * line;
  for (std::size_t at = 0; at < bytes; at += line) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the address is a guess, which a prefetch may be.
    __builtin_prefetch(reinterpret_cast<const void*>(first + at));
  }
}

}  // namespace lockstep
