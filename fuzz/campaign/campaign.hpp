#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "fuzz/campaign/folder.hpp"
#include "fuzz/campaign/fuzzer.hpp"
#include "fuzz/check.hpp"

namespace lockstep::campaign {

struct Standing {
  /// The totals of the whole campaign, including earlier runs.
  HistoryPoint totals;
  /// The rate of this run alone.
  double programs_a_second;
  /// This run's progress from 0 to 1; always 0 if it has no limit of time or count.
  double done;
};

struct CampaignOptions {
  std::string folder;
  Settings settings;
  /// The names of the targets to run. Empty means all that the settings apply to; see `chosen_targets`.
  std::vector<std::string> targets;
  /// Folders of case files to start from.
  std::vector<std::string> corpora;
  Fuzzer fuzzer;

  /// An outside implementation, which gets most of the time, and the flags that choose it.
  std::optional<Lineup> outside;
  std::vector<std::string> outside_flags;

  /// How long to run. If this shard's last run had the same time and was cut short, only the rest is used.
  std::optional<double> seconds;
  /// The least number of inputs in this run, over all shards together.
  std::optional<std::uint64_t> count;
  std::optional<double> shrink_seconds;
  std::uint64_t seed = 0;
  Shard shard;
  unsigned jobs = 1;

  /// The name of this program, for the commands in the report.
  std::string invocation = "lockstep";
  std::function<bool()> interrupted = [] { return false; };
  /// Called a few times a second.
  std::function<void(const Standing&)> on_progress = [](const Standing& /*standing*/) {};
  std::function<void(const std::string&)> on_note = [](const std::string& /*note*/) {};
};

/// Starts the campaign in the folder, or goes on with it, and gives the summary of all its runs. It forks, so
/// the caller must have one thread. Throws InputError or JobError if it cannot begin; trouble after that is a
/// problem in the report.
Report run_campaign(const CampaignOptions& options);

}  // namespace lockstep::campaign
