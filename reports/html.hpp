#pragma once

#include <string>

#include "oracles/trace.hpp"
#include "reports/report.hpp"

// Each function gives one HTML page that needs no other file and no network.

namespace lockstep {

/// `plan` is the one that the job ran under: each finding's program is run again under it, for the steps
/// before its break. A fault hunt needs none, and nor does a campaign, whose findings have no one plan.
std::string to_html(const Report& report, const Plan* plan = nullptr);

std::string to_html(const Trace& trace, const Program& program);

}  // namespace lockstep
