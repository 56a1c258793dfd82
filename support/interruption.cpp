#include "support/interruption.hpp"

#include <ctime>

namespace lockstep {
namespace {

constexpr double seconds_of_grace = 0.25;

std::atomic<double> interrupted_at = 0;

double monotonic_seconds() {
  timespec now{};
  ::clock_gettime(CLOCK_MONOTONIC, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

}  // namespace

std::atomic<bool> detail::is_interrupted = false;

void detail::throw_unless_just_interrupted() {
  if (seconds_since_interrupt() > seconds_of_grace) throw Interrupted();
}

void interrupt() {
  if (interrupted()) return;
  interrupted_at = monotonic_seconds();
  detail::is_interrupted = true;
}

double seconds_since_interrupt() { return detail::is_interrupted ? monotonic_seconds() - interrupted_at : 0; }

}  // namespace lockstep
