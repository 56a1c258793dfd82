#pragma once

#include <atomic>

namespace lockstep::detail {

/// Only the command ever sets it. In a program that links the library, no run is interrupted.
extern std::atomic<bool> is_interrupted;

[[gnu::cold]] void throw_unless_just_interrupted();

/// Whatever may run for long calls this now and then.
inline void heed_interrupt() {
  if (is_interrupted.load(std::memory_order_relaxed)) [[unlikely]] {
    throw_unless_just_interrupted();
  }
}

}  // namespace lockstep::detail
