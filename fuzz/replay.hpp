#pragma once

#include <functional>
#include <span>
#include <string>

#include "adapters/lineup.hpp"
#include "fuzz/findings/save.hpp"
#include "reports/report.hpp"

namespace lockstep {

/// Puts case files, or folders of them, through the plan and their own expectations. A file that cannot be
/// read fails, and the rest still run. Throws InputError for a folder with no case file.
Report replay(const Lineup& lineup, std::span<const std::string> paths, const ReplayCommand& command = {},
              const std::function<bool()>& interrupted = {});

}  // namespace lockstep
