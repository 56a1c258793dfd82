#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "fuzz/campaign/folder.hpp"
#include "fuzz/campaign/fuzzer.hpp"

namespace lockstep::campaign {

/// How long a round lasts, in seconds.
struct Allowance {
  /// The normal length. A round runs longer if loading the corpus would take a large part of this.
  double usual;
  double most;
};

/// One process on one target, for a while. Starting afresh gives back its memory, takes in what the other
/// jobs and shards have found, and shows which inputs have become needless.
class Round {
 public:
  /// What the round has found since the last call of `attend`.
  struct News {
    /// How many inputs it has added to the corpus.
    std::size_t new_files = 0;
    std::vector<FindingRecord> sightings;
  };

  Round(const Target& target, std::unique_ptr<Child> child, Allowance allowance)
      : target_(target), child_(std::move(child)), allowance_(allowance) {}

  /// Adds to the corpus what the process has found, and asks it to stop once its time is up. Throws JobError.
  News attend(const FolderWriter& folder);

  /// Removes the inputs that a finished round found needless, except the files in `untouchable`.
  void minimise(const FolderWriter& folder, const std::set<std::string>& untouchable) const;

  const Target& target() const { return target_; }
  Child& child() const { return *child_; }
  const RunRecord& counts() const { return counts_; }
  /// The seconds that the round has run, or its usual allowance if it has not used that up yet.
  double seconds_claimed() const;

 private:
  struct Kept {
    std::string input;
    /// An input can be kept twice: code that runs only the first time hits counters of its own.
    unsigned times = 0;
  };

  std::string file_of(std::string_view digest) const;
  bool is_due() const;

  const Target& target_;
  std::unique_ptr<Child> child_;
  Allowance allowance_;
  std::optional<double> seconds_to_load_;
  RunRecord counts_;
  /// The inputs that this round keeps, and the ones that it found needless, both by digest.
  std::map<std::string, Kept> kept_;
  std::set<std::string> needless_;
};

}  // namespace lockstep::campaign
