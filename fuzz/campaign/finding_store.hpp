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
  /// Takes up what an earlier run left pending.
  FindingStore(const FolderWriter& folder, const Fuzzer& fuzzer, Note note);

  /// Saves a newly seen failure as pending, to be shrunk in its turn. Does nothing if its cause is known.
  void sight(const FindingRecord& record);

  /// Saves a shrunk finding. If a saved finding has the same name or input, that one only
  /// gains the new causes.
  void file(const FindingRecord& record);

  /// Goes on with the shrinking. Never blocks.
  void attend();

  bool is_idle() const { return pending_.empty(); }
  /// The process that is shrinking a finding, or null.
  Child* child() const { return child_.get(); }

  const std::set<std::string>& known_causes() const { return known_causes_; }
  std::size_t findings() const { return findings_; }
  /// The findings that could not be written to the folder.
  const std::vector<FindingRecord>& unsaved() const { return unsaved_; }

 private:
  void start_triage();
  void end_triage();

  const FolderWriter& folder_;
  const Fuzzer& fuzzer_;
  Note note_;
  std::set<std::string> known_causes_;
  std::size_t findings_ = 0;
  std::deque<FindingRecord> pending_;
  std::vector<FindingRecord> unsaved_;
  /// The process that shrinks the first of `pending_`.
  std::unique_ptr<Child> child_;
  std::optional<FindingRecord> shrunk_;
};

}  // namespace lockstep::campaign
