#pragma once

#include "oracles/trial.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {

/// Leaves out the run of each machine whose theorem has a proviso that this program does not meet.
void apply_provisos(Trial& trial);

}  // namespace lockstep
