#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "oracles/escort.hpp"
#include "oracles/plan.hpp"
#include "oracles/tally.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {

/// Puts programs through a plan, one after another, and counts what it checked. For one thread.
class Harness {
 public:
  explicit Harness(Plan plan);

  /// Runs the machines and asks every oracle that applies. The result, in the order of the oracles, and
  /// `runs` are valid until the next call.
  std::span<const Failure> test(const Expr& program);

  /// The same, at the segment size for this program number, if the plan varies it.
  std::span<const Failure> test(const Expr& program, std::uint64_t number);

  /// The same, at each segment size until one fails, if the plan varies it. The program is counted once.
  std::span<const Failure> test_every_way(const Expr& program);

  /// For the programs from here on.
  void set_conventions(const Conventions& conventions) {
    plan_.limits.conventions = conventions;
    trial_.set_conventions(conventions);
  }

  std::span<const Run> runs() const { return trial_.runs(); }
  Trial& trial() { return trial_; }
  const Trial& trial() const { return trial_; }
  const Plan& plan() const { return plan_; }
  Tally tally() const;

 private:
  /// An oracle of the plan.
  struct Watcher {
    const Oracle* oracle;
    Subjects subjects;
    /// Such an oracle is asked as soon as its machines have run, while their runs are still in the
    /// processor's cache, or else while they run.
    bool watches_first_runs = false;
    bool watches_reference = false;
    /// The machines of which it is the last such oracle.
    std::vector<const Machine*> last_to_watch = {};
    /// What it made of this program's first runs.
    std::optional<Verdict> early_verdict = {};
    /// For an invariant that goes with a relation.
    std::unique_ptr<Escort> escort = {};
  };

  void share_runs();
  void watch_first_runs();
  void watch_first_runs(Watcher& watcher);
  bool takes_program(const Watcher& watcher) const;
  Verdict verdict_of(Watcher& watcher);
  void count_runs(const Expr& program);

  Plan plan_;
  std::vector<Watcher> watchers_;
  bool has_early_watchers_ = false;
  Trial trial_;
  std::vector<Failure> failures_;
  Tally tally_;
};

}  // namespace lockstep
