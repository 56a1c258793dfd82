#pragma once

#include <memory>
#include <utility>

#include "adapters/adapter.hpp"
#include "oracles/plan.hpp"

namespace lockstep {

/// All that a job runs side by side: the machines of a plan, and perhaps an outside implementation.
struct Lineup {
  /// A lineup with no outside implementation.
  Lineup(Plan machines) : plan(std::move(machines)) {}

  Plan plan;
  /// The outside implementation, or null. If there is one, the plan includes the reference machine.
  std::shared_ptr<const Adapter> against;
  /// What the outside implementation is judged by.
  bool judges_answers = true;
  bool judges_space = false;
};

/// Like `make_plan`, but with an outside implementation, empty lists select only the machines and oracles
/// needed to judge it.
Lineup make_lineup(Selection selection, std::shared_ptr<const Adapter> against);

}  // namespace lockstep
