#pragma once

#include <memory>
#include <set>
#include <string>
#include <vector>

#include "adapters/lineup.hpp"
#include "fuzz/campaign/finding_store.hpp"

namespace lockstep::campaign {

/// Takes the programs of the corpus to an outside implementation, the newest first. Those of earlier runs go
/// too: a kill may have come before their turn, and the implementation may have changed since.
class AdapterQueue {
 public:
  /// `lineup` must have an outside implementation. `replay_flags` select it in a finding's replay command.
  AdapterQueue(const Folder& folder, Lineup lineup, std::vector<std::string> replay_flags);

  /// `file` is relative to the folder.
  void enqueue(const std::string& file);

  /// Files what has been found, and sends more if `may_start`. Never blocks. Throws JobError.
  void attend(FindingStore& finding_store, const RunRecord& so_far, bool may_start);

  std::size_t backlog() const { return queue_.size(); }
  /// The process that is sending programs to the implementation, or null.
  Child* child() const { return child_.get(); }
  RunRecord counts() const;

 private:
  void deliver(const std::vector<std::string>& files, std::set<std::string> known_causes,
               const Board& board) const;

  const Folder& folder_;
  Lineup lineup_;
  std::vector<std::string> replay_flags_;
  std::vector<std::string> queue_;
  /// The base names of the files queued so far, so that a program in two targets' corpora is sent only once.
  std::set<std::string> enqueued_;
  std::unique_ptr<Child> child_;
  RunRecord finished_;
  RunRecord under_way_;
};

}  // namespace lockstep::campaign
