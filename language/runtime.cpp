#include "language/runtime.hpp"

#include "language/primitives.hpp"
#include "language/printer.hpp"
#include "language/write_value.hpp"
#include "support/wording.hpp"

namespace lockstep {
namespace {

[[gnu::noinline]] void describe_open_rule(std::string& detail, std::string_view rule, const Expr* place) {
  constexpr std::size_t longest_place = 100;
  detail = rule;
  if (place != nullptr) detail += ", at " + shortened(print(*place), longest_place);
}

}  // namespace

Runtime::Runtime() : primitives(act) {}

void Runtime::reset(const Limits& limits) {
  arena.reset(limits.memory);
  world.clear();
  limits_ = limits;
  running_ = true;
  reason_ = Reason::none;
  answer_ = nullptr;
  open_rule_ = {};
  place_ = nullptr;
  event_log = nullptr;
  events_ = {};
  steps_ = work_ = words_copied_ = 0;
  max_depth_ = last_rule_ = 0;
  rule_counts_.fill(0);
}

void Runtime::renew_world() { world = World{}; }

void Runtime::log(Event event) const { event_log->push_back(event); }

Outcome Runtime::outcome() const {
  Outcome outcome;
  fill_in(outcome);
  return outcome;
}

void Runtime::fill_in(Outcome& outcome) const {
  outcome.reason = reason_;
  outcome.value.clear();
  outcome.output.clear();
  outcome.detail.clear();
  if (!world.output.empty()) outcome.output = world.output;
  if (answer_ != nullptr && !write_value(outcome.value, answer_, Notation::write, max_output_bytes)) {
    outcome.value.clear();
    outcome.reason = Reason::memory;
  }
  if (!open_rule_.empty()) describe_open_rule(outcome.detail, open_rule_, place_);
}

}  // namespace lockstep
