#pragma once

#include <memory>
#include <utility>

#include "adapters/adapter.hpp"
#include "oracles/plan.hpp"

namespace lockstep {

/// All that a job runs side by side: the machines of a plan, and perhaps an outside implementation.
struct Lineup {
  /// The machines alone.
  Lineup(Plan machines) : plan(std::move(machines)) {}

  Plan plan;
  /// May be null. If it is not, the plan has the reference machine.
  std::shared_ptr<const Adapter> against;
  /// What the outside implementation is judged by.
  bool judges_answers = true;
  bool judges_space = false;
};

/// As `make_plan`. With an outside implementation, empty lists mean only what it takes to judge it.
Lineup make_lineup(Selection selection, std::shared_ptr<const Adapter> against);

}  // namespace lockstep
