#pragma once

#include <optional>
#include <string>

#include "cli/command.hpp"

namespace lockstep::cli {

/// A flag that names a file for a report. Throws JobError as soon as it is given a place that cannot be
/// written, so that a long run does not end with nowhere to put its result.
Flag report_file_flag(std::string name, std::string help, std::optional<std::string>& path);

}  // namespace lockstep::cli
