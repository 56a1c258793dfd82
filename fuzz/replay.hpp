#pragma once

#include <functional>
#include <span>
#include <string>

#include "fuzz/findings/causes.hpp"
#include "fuzz/findings/save.hpp"
#include "reports/report.hpp"

namespace lockstep {

struct ReplayOptions {
  ReplayCommand command = {};
  std::function<bool()> interrupted = {};
  /// Cases that the user did not write are held to the rules for generated programs.
  Author author = Author::user;
  /// For a job that has run the known cases already.
  Causes* causes = nullptr;
};

/// Puts case files, or folders of them, through the plan and their own expectations. A file that cannot be
/// read fails, and the rest still run. Throws InputError for a folder with no case file.
Report replay(const Lineup& lineup, std::span<const std::string> paths, const ReplayOptions& options = {});

}  // namespace lockstep
