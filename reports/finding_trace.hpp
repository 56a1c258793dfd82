#pragma once

#include "oracles/trace.hpp"
#include "reports/finding.hpp"

namespace lockstep {

/// Runs a finding's program again, under the plan that found it, and keeps about `most_rows` rows: those that
/// lead up to its broken step or, if it has none, the first. Without a plan, or if the plan does not show the
/// same break again, the trace has the broken step alone. It may have no rows.
Trace trace_of(const Finding& finding, const Plan* plan, std::size_t most_rows);

/// A guess at the plan of a finding that was stored without one: every machine, and the
/// seeded fault that its command names.
Plan likely_plan_of(const Finding& finding);

/// Whether the last row holds the configurations that the trace's failure objects to.
bool ends_at_break(const Trace& trace);

}  // namespace lockstep
