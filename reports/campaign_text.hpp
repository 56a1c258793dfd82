#pragma once

#include <span>

#include "reports/finding.hpp"
#include "reports/page.hpp"
#include "reports/target_tally.hpp"

namespace lockstep {

/// Adds a table with a row for each target, and their sums. Adds nothing if there are no targets.
void add_targets(Page& page, std::span<const TargetTally> targets);

/// The first lines of the finding's trace, if it has one.
void add_death_trace(Page& page, const Finding& finding);

}  // namespace lockstep
