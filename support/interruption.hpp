#pragma once

#include <exception>

#include "support/heed_interrupt.hpp"

namespace lockstep {

/// Thrown out of a run of a machine, or a wait for an outside process, once the job is to stop.
struct Interrupted : std::exception {
  const char* what() const noexcept override { return "interrupted"; }
};

/// Asks the process to stop. Machines go on for a quarter of a second, which is enough to explain a finding
/// that is in hand, and then throw Interrupted. A signal handler may call both functions.
void interrupt();

/// Since the first call of `interrupt`, or 0.
double seconds_since_interrupt();

inline bool interrupted() { return detail::is_interrupted.load(std::memory_order_relaxed); }

}  // namespace lockstep
