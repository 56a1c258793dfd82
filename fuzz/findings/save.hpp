#pragma once

#include <span>
#include <string>
#include <vector>

#include "reports/report.hpp"

namespace lockstep {

/// How a saved finding is run again: `program replay FILE flags`.
struct ReplayCommand {
  std::string program = "lockstep";
  std::vector<std::string> flags;

  std::string on(std::span<const std::string> paths, const Failure& failure) const;
  std::string on(const std::string& file, const Failure& failure) const {
    return on(std::span(&file, 1), failure);
  }

  /// The same, with the paths of the program and the adapter starting from the root.
  ReplayCommand absolute() const;
  /// A command that holds the program itself, and works from any folder.
  std::string anywhere(const Finding& finding, const Expectation& expected = {}) const;
};

/// `printf … | ` with the case's lines, to stand before a command that replays standard input.
std::string piped_case(const Case& test_case);

/// The comments of a finding's file that say what went wrong, and what was given.
std::vector<std::string> remarks_for_file(const Finding& finding);

/// Writes the finding as a case file, named after its oracle and its program, and sets its `file` and
/// `command`. Throws JobError.
void save(Finding& finding, const std::string& folder, const ReplayCommand& replay);

/// Saves each finding. One that cannot be written stays in the report, and becomes a problem too.
void save_findings(Report& report, const std::string& folder, const ReplayCommand& replay);

}  // namespace lockstep
