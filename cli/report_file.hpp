#pragma once

#include <optional>
#include <string>

#include "cli/command.hpp"

namespace lockstep::cli {

/// A flag that names a file for a report. Throws JobError as soon as it is given a place that cannot be
/// written, so that a long run does not end with nowhere to put its result.
Flag report_file_flag(std::string name, std::string help, std::optional<std::string>& path);

/// Puts `contents` in the place of an earlier run's report, or empties that report if there is no room for
/// them. It leaves a device or a pipe alone.
void replace_stale_report(const std::string& path, std::string_view contents);

}  // namespace lockstep::cli
