#pragma once

#include "oracles/trial.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {

/// Leaves out the run of each machine whose theorem has a precondition that this program does not meet.
void apply_preconditions(Trial& trial);

}  // namespace lockstep
