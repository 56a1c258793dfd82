#pragma once

#include "adapters/lineup.hpp"
#include "reports/results.hpp"

namespace lockstep {

/// Throws InputError if no machine can run the program, or the outside implementation lacks something in it.
Comparison compare(const Lineup& lineup, const Program& program);

}  // namespace lockstep
