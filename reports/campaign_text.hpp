#pragma once

#include <span>

#include "reports/finding.hpp"
#include "reports/page.hpp"
#include "reports/target_tally.hpp"

namespace lockstep {

/// A row for each, and their sums. Nothing if there is none.
void add_targets(Page& page, std::span<const TargetTally> targets);

/// The first lines of the finding's trace, if it has one.
void add_death_trace(Page& page, const Finding& finding);

}  // namespace lockstep
