#pragma once

#include <span>

#include "reports/page.hpp"
#include "reports/report.hpp"

// The parts of a report that are about an outside implementation. Each adds nothing if it has nothing to say.

namespace lockstep {

/// Adds what the implementation was sent, how its process ended, and the end of its standard error.
void add_outside_evidence(Page& page, const Finding& finding);

void add_flakes(Page& page, const OutsideTally& outside);

/// The counts, the share of the time, and the flakes.
void add_outside_tally(Page& page, const OutsideTally& outside);

void add_growth_table(Page& page, std::span<const Growth> growth);

}  // namespace lockstep
