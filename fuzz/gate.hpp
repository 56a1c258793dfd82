#pragma once

#include "fuzz/check.hpp"
#include "fuzz/findings/save.hpp"

namespace lockstep {

struct GateOptions {
  /// The folder of Lockstep's own cases, and the user's files and folders.
  std::string corpus;
  std::vector<std::string> cases;
  /// The limits for written programs. The lineup has those for generated ones.
  Limits limits_for_cases;
  CheckOptions search;
  /// Where the search's findings go.
  std::string findings_folder;
  ReplayCommand command;
};

/// Replays the corpus and the user's cases, then searches, and gives one report.
Report gate(const Lineup& lineup, const GateOptions& options);

}  // namespace lockstep
