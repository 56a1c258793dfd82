#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "adapters/outside_tally.hpp"
#include "adapters/space.hpp"
#include "oracles/tally.hpp"
#include "reports/finding.hpp"
#include "reports/history.hpp"
#include "reports/target_tally.hpp"

namespace lockstep {

/// The values are the exit statuses.
enum class Status : std::uint8_t { passed = 0, found = 1, bad_input = 2, not_done = 3, interrupted = 130 };

/// What became of one case file.
struct CaseResult {
  std::string file;
  Status status = Status::passed;
  /// Why it did not pass.
  std::string detail;
  double seconds = 0;
  /// Set if the outside implementation could not take the case, so that only the machines judged it.
  bool not_sent = false;
  /// The machines that gave no answer, although the case may have passed on the others.
  std::vector<std::pair<std::string, Reason>> undecided = {};
  /// Set if the outside implementation fails it, by a known fault.
  bool is_known = false;

  bool is_skipped() const { return status == Status::passed && not_sent; }
};

/// The search for one seeded fault.
struct Hunt {
  std::string fault;
  /// Unset if the fault was missed.
  std::optional<Finding> finding;
  /// The seconds and programs spent until the fault was detected, or the search ended.
  double seconds = 0;
  std::uint64_t programs = 0;
  /// Whether comparing answers, with no other oracle, found it too.
  bool found_by_answers = false;
};

/// The result of a job. Every kind of report is made from this.
struct Report {
  enum class Job : std::uint8_t { check, replay, shrink, faults, campaign, run, gate };

  Job job = Job::check;
  std::optional<std::uint64_t> seed;
  double seconds = 0;
  Tally tally;
  std::vector<Finding> findings;
  std::vector<CaseResult> cases;
  std::vector<Hunt> hunts;
  /// Why the job could not be done, or not all of it.
  std::vector<std::string> problems;
  bool interrupted = false;
  /// For the exhaustive generator: a description of the set of programs that passed.
  std::string enumerated;
  /// Set if an outside implementation's answers were judged. `tally` counts it too.
  std::optional<OutsideTally> outside;
  /// The loops of the oracle `space`.
  std::vector<Growth> growth;
  /// Only a campaign has targets and a history.
  std::vector<TargetTally> targets;
  History history;
  /// The files in a replayed folder that were not taken for cases.
  std::vector<std::string> left_out;
  /// For a gate: the cases of Lockstep's corpus that the implementation, or the chosen machines, cannot take.
  std::uint64_t corpus_left_out = 0;
  /// For a campaign: what has become of the findings that no longer fail it.
  std::vector<KnownTally> closed;
  /// For each damaged file of a campaign, what is wrong with it. Unlike a problem, it yields to a finding.
  std::vector<std::string> damage;
  /// The seeded faults that were switched on, and for a job with a plan, a machine that had the fault.
  std::vector<std::string> seeded_faults;
  std::string faulty_machine;

  /// Adds to `outside` and to `tally`.
  void add(const OutsideTally& part);

  void note_fault_of(const Plan& plan);

  bool is_search() const { return job == Job::check || job == Job::gate || job == Job::campaign; }
  /// That of `conclude`.
  Status status() const;
  /// The known faults, and a campaign's closed findings.
  std::vector<KnownTally> known() const;
  std::size_t count_cases(Status status) const;
  std::size_t count_skipped_cases() const;
  /// The inputs that a campaign keeps, over all its targets.
  std::uint64_t corpus_size() const;
};

}  // namespace lockstep
