#pragma once

#include <memory>
#include <optional>

#include "oracles/invariant.hpp"

namespace lockstep {

/// Lets an invariant watch the run that a relation steps, for a machine whose runs cannot be recorded. Its
/// verdict is the one that `watch` would give.
class Escort {
 public:
  explicit Escort(const Oracle& oracle) : oracle_(oracle) {}

  /// For a run that has just started.
  void join(Trial& trial, const Machine& machine, Execution& execution);

  /// After each step.
  void look() {
    if (invariant_ == nullptr || !execution_->running()) return;
    ++verdict_.checks;
    try {
      if (!invariant_->holds()) object();
    } catch (const std::bad_alloc&) {
      verdict_.given_up();  // It held up to here.
      invariant_.reset();
    }
  }

  /// For a run that has ended, and gives the machine's answer.
  void arrive();

  /// Nothing unless it has arrived since it was last asked.
  std::optional<Verdict> take_verdict();

 private:
  [[gnu::cold]] void object();

  const Oracle& oracle_;
  const Machine* machine_ = nullptr;
  Execution* execution_ = nullptr;
  /// Null once it has objected or given up.
  std::unique_ptr<Invariant> invariant_;
  Verdict verdict_;
  bool has_arrived_ = false;
};

}  // namespace lockstep
