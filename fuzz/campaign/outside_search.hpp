#pragma once

#include <memory>

#include "fuzz/campaign/campaign.hpp"
#include "fuzz/campaign/finding_store.hpp"

namespace lockstep::campaign {

/// One child that keeps an outside implementation busy for the whole run, as `check --keep-going` would.
/// Among the fresh programs it sends those of the corpus. First it runs the old findings again.
class OutsideSearch {
 public:
  /// `lineup` has the outside implementation. `seed` decides the fresh programs.
  OutsideSearch(const Folder& folder, const CampaignOptions& options, const Lineup& lineup,
                std::uint64_t seed);

  /// Files what has been found. Never blocks. Throws JobError.
  void attend(FindingStore& finding_store, const RunRecord& so_far);

  /// It sends no more programs, but finishes shrinking, until its child is asked to stop.
  void end_search() {
    if (child_ != nullptr) child_->ask_to_finish();
  }

  /// Null once it has ended.
  Child* child() const { return child_.get(); }
  const RunRecord& counts() const { return counts_; }
  /// Whether it has run the old findings, and gone on to other programs.
  bool is_under_way() const { return counts_.outside && counts_.outside->offered() > 0; }

 private:
  std::string name_;
  std::unique_ptr<Child> child_;
  RunRecord counts_;
};

}  // namespace lockstep::campaign
