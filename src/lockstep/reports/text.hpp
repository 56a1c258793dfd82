#pragma once

#include <string>

#include "lockstep/adapters/probe.hpp"
#include "lockstep/equivalence/search.hpp"
#include "lockstep/jobs/comparison.hpp"
#include "lockstep/jobs/listing.hpp"
#include "lockstep/jobs/stages.hpp"
#include "lockstep/jobs/suite.hpp"
#include "lockstep/jobs/suspended_run.hpp"
#include "lockstep/oracles/trace.hpp"
#include "lockstep/reports/page.hpp"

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
