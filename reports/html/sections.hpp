#pragma once

#include "oracles/trace.hpp"
#include "reports/history.hpp"
#include "reports/html/markup.hpp"
#include "reports/report.hpp"

// The parts of a page. Each is empty if there is nothing to show.

namespace lockstep::html {

/// Every configuration of the trace is in the markup, and all but one pair are hidden. So the page shows the
/// broken step even where scripts are blocked. If there is a finding, only the machines that it accuses get
/// red marks.
Markup stepper(const Trace& trace, const Finding* finding = nullptr);

Markup program_text(const Program& program);

Markup findings_section(const Report& report, const Plan* plan);
/// The id of the element that shows `report.findings[index]`.
std::string finding_id(std::size_t index);

/// What an outside implementation was sent, how its process ended, and its standard error.
Markup outside_evidence(const Finding& finding);
Markup outside_section(const Report& report);

Markup faults_section(const Report& report);
Markup cases_section(const Report& report);
Markup graph_section(const Report& report);
Markup outcomes_section(const Tally& tally);
Markup rules_section(const Tally& tally);
Markup history_section(const History& history);
Markup targets_table(std::span<const TargetTally> targets);

}  // namespace lockstep::html
