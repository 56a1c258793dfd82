#pragma once

#include <string>

#include "reports/results.hpp"

// One run of `scapi`, split between two processes by a file.

namespace lockstep {

/// Runs to the first capture, and writes the file. Throws JobError if the run ends before any.
SuspendedRun suspend_to(const std::string& file, const Program& program, const Limits& limits);

/// Throws InputError, with the file's name and the cause, if it is no suspension of this program.
Comparison resume_from(const std::string& file, const Program& program, const Limits& limits);

}  // namespace lockstep
