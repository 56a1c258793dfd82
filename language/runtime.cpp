#include "language/runtime.hpp"

#include "language/primitives.hpp"
#include "language/write_value.hpp"

namespace lockstep {

Runtime::Runtime() : primitives(act) {}

void Runtime::reset(const Limits& limits) {
  arena.reset(limits.memory);
  world.clear();
  limits_ = limits;
  running_ = true;
  reason_ = Reason::none;
  answer_ = nullptr;
  event_log = nullptr;
  events_ = {};
  steps_ = work_ = words_copied_ = 0;
  max_depth_ = last_rule_ = 0;
  rule_counts_.fill(0);
}

void Runtime::release() {
  constexpr std::size_t writes_kept = 1 << 16;
  arena.release();
  if (world.writes.capacity() > writes_kept) world = World{};
}

Outcome Runtime::outcome() const {
  Outcome outcome{.reason = reason_, .output = world.output};
  if (answer_ != nullptr && !write_value(outcome.value, answer_, Notation::write, max_output_bytes)) {
    outcome.value.clear();
    outcome.reason = Reason::memory;
  }
  return outcome;
}

}  // namespace lockstep
