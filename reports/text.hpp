#pragma once

#include <string>

#include "adapters/probe.hpp"
#include "oracles/trace.hpp"
#include "reports/page.hpp"
#include "reports/results.hpp"

namespace lockstep {

std::string to_text(const Report& report, TextStyle style = {});
std::string to_text(const Comparison& comparison, TextStyle style = {});
std::string to_text(const Trace& trace, TextStyle style = {});
std::string to_text(const Probe& probe, TextStyle style = {});
std::string to_text(const Suite& suite, TextStyle style = {});
std::string to_text(const Listing& listing, TextStyle style = {});
std::string to_text(const Stage& stage, TextStyle style = {});
std::string to_text(const SuspendedRun& run, TextStyle style = {});
std::string to_text(const equivalence::Result& result, TextStyle style = {});

}  // namespace lockstep
