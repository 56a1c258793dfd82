#include "oracles/escort.hpp"

#include <utility>

namespace lockstep {

void Escort::join(Trial& trial, const Machine& machine, Execution& execution) {
  machine_ = &machine;
  execution_ = &execution;
  invariant_ = oracle_.invariant(trial, execution);
  verdict_ = {};
  has_arrived_ = false;
  look();
}

void Escort::object() {
  verdict_.failure = failure_of(*invariant_, *machine_, *execution_);
  invariant_.reset();
}

void Escort::arrive() {
  invariant_.reset();
  has_arrived_ = true;
}

std::optional<Verdict> Escort::take_verdict() {
  return std::exchange(has_arrived_, false) ? std::optional(std::move(verdict_)) : std::nullopt;
}

}  // namespace lockstep
