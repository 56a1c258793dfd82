#pragma once

#include <deque>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "fuzz/campaign/folder.hpp"
#include "fuzz/campaign/fuzzer.hpp"

namespace lockstep::campaign {

using Note = std::function<void(const std::string&)>;

/// Takes failures from their first sighting to the list of findings, with one entry for each cause. Any call
/// may throw JobError.
class FindingStore {
 public:
  /// Takes up what an earlier run left pending, and will run the targets' filed findings again.
  FindingStore(const FolderWriter& folder, const Fuzzer& fuzzer, Note note,
               std::optional<double> shrink_seconds = {});

  /// Saves a newly seen failure as pending, to be shrunk in its turn. Does nothing if its cause is known.
  void sight(const FindingRecord& record);

  /// Saves a shrunk finding. If a saved finding has the same name or input, that one only
  /// gains the new causes.
  void file(FindingRecord record);

  /// Marks the filed finding of that name, if its standing is another.
  void set_standing(const std::string& name, FindingRecord::Standing standing);

  /// Goes on with the shrinking. Never blocks.
  void attend();

  bool is_idle() const { return pending_.empty() && to_run_again_.empty(); }
  /// The process that is shrinking a finding, or null.
  Child* child() const { return child_.get(); }

  std::size_t findings() const { return findings_; }
  /// The findings that could not be written to the folder.
  const std::vector<FindingRecord>& unsaved() const { return unsaved_; }

 private:
  void start_running_again();
  void start_triage();
  void end_triage();

  const FolderWriter& folder_;
  const Fuzzer& fuzzer_;
  Note note_;
  std::set<std::string> known_causes_;
  std::size_t findings_ = 0;
  double shrink_seconds_;
  /// These go before the pending ones.
  std::vector<FindingRecord> to_run_again_;
  std::deque<FindingRecord> pending_;
  std::vector<FindingRecord> unsaved_;
  /// The process that runs `to_run_again_`, or else shrinks the first of `pending_`.
  std::unique_ptr<Child> child_;
  std::optional<FindingRecord> shrunk_;
};

}  // namespace lockstep::campaign
