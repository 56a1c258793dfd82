#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "reports/history.hpp"
#include "reports/report.hpp"
#include "reports/target_tally.hpp"
#include "support/errors.hpp"

// What a campaign stores. Tallies and findings have the form that they have in JSON reports.

namespace lockstep::campaign {

inline constexpr int folder_format = 1;

/// What one process has done since it started. Only that process writes the record, and its counts only grow,
/// so of two copies the later revision is right.
struct RunRecord {
  std::string name;
  std::uint64_t revision = 0;
  std::string shard;
  std::optional<std::uint64_t> seed;
  /// The run's settings, as `Settings::flags` gives them.
  std::vector<std::string> settings;
  /// Seconds since 1970, or 0 if that is not known.
  double started = 0;
  double seconds = 0;
  /// The run's --time and what is left of it, in seconds. Both are 0 without --time.
  double time = 0;
  double time_left = 0;
  Tally tally;
  /// The outside implementation's counts, which `tally` includes too.
  std::optional<OutsideTally> outside;
  std::vector<TargetTally> targets;
  /// The inputs that failed, by cause.
  std::map<std::string, std::uint64_t> occurrences;
  History history;
  /// Why the run did not do all of its job.
  std::vector<std::string> problems;
  /// The names of earlier runs of this shard that did not pass for want of checking. This one makes up for
  /// them.
  std::vector<std::string> takes_over;

  /// Adds the tallies and the occurrences, and takes the greater coverage of each target. If the records name
  /// different outside implementations, `other`'s counts replace ours.
  void add_counts(const RunRecord& other);
  TargetTally& target(const std::string& target_name);
  std::uint64_t coverage() const;
  std::uint64_t inputs() const;
  bool has_run_too_few_programs() const;
  bool has_sent_too_few_programs() const;
};

struct FindingRecord {
  /// Only an open finding fails the campaign.
  enum class Standing : std::uint8_t { open, mended, known };

  /// The stem of the finding's file names. It depends only on the cause of the shrunk input.
  std::string name;
  /// The causes, as seen before shrinking, of all the inputs that shrank to this finding.
  std::set<std::string> causes;
  std::string target;
  /// The settings that it was found under, as `Settings::flags` gives them.
  std::vector<std::string> settings;
  /// The flags of the replay command, quoted for a shell. They are only shown, never run.
  std::string replay_flags;
  /// The raw input, if it is not a program. `finding.program` is then a string literal that shows it.
  std::optional<std::string> bytes;
  Finding finding;
  /// Set if its JSON file is missing or damaged: the text of its input file, which is then all there is.
  std::optional<std::string> bare_input;

  Standing standing = Standing::open;
  /// When `standing` last changed, in seconds since 1970; 0 if it never has.
  double changed = 0;

  bool is_open() const { return standing == Standing::open; }
  bool is_against(const std::string& implementation) const;
  bool is_death() const { return !finding.trace.empty(); }
  /// The input, as a target takes it.
  std::string input() const;
  std::string input_file_name() const { return name + (bytes ? ".bin" : ".scm"); }
  /// Sets `name`, and adds to `causes`.
  void name_after(const std::string& cause);
};

/// Prefixes the cause with `subject`, a seeded fault or an outside implementation, so that the same cause
/// under another subject is a separate finding.
std::string cause_under(std::string_view subject, const std::string& cause);

/// The cause of a finding against an outside implementation.
std::string cause_against(std::string_view implementation, const Finding& finding);

/// The flags, and the segment size of the failure if they have none, for `FindingRecord::replay_flags`.
std::string replay_flags_of(const std::vector<std::string>& flags, const Failure& failure);

std::string to_stored(const RunRecord& run);
std::string to_stored(const FindingRecord& record);
std::string stored_format();

// Each throws an InputError that names `origin`, for text that is damaged or of another format.

/// What they throw for a file that is empty, cut off or garbled.
struct DamagedFile : InputError {
  using InputError::InputError;
};

RunRecord run_from(std::string_view stored, const std::string& origin);
FindingRecord finding_from(std::string_view stored, const std::string& origin);
void require_known_format(std::string_view stored, const std::string& origin);

struct CheckRecords {
  RunRecord run;
  std::vector<FindingRecord> findings;
};

/// Reads the records from what `check --format json` printed.
CheckRecords records_of_check(std::string_view printed, const std::string& origin);

}  // namespace lockstep::campaign
