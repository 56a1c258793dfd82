#pragma once

#include <span>
#include <string>

#include "adapters/probe.hpp"
#include "oracles/shapes/program_shapes.hpp"
#include "oracles/trace.hpp"
#include "reports/results.hpp"

// Each function gives one JSON object, with "format": 1. Fields are only ever added.

namespace lockstep {

std::string to_json(const Report& report);
std::string to_json(const Comparison& comparison);
std::string to_json(const Trace& trace);
std::string to_json(const Probe& probe);
std::string to_json(const Suite& suite);
std::string to_json(const Listing& listing);
std::string to_json(std::uint64_t seed, std::span<const std::string> programs);
std::string to_json(std::uint64_t seed, const ProgramShapes& shapes);
std::string to_json(const Stage& stage);
std::string to_json(const SuspendedRun& run);
std::string to_json(const equivalence::Result& result);

}  // namespace lockstep
