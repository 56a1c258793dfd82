#pragma once

#include <any>
#include <array>
#include <memory>
#include <span>
#include <vector>

#include "machines/machine.hpp"
#include "machines/shared_code.hpp"
#include "oracles/memo.hpp"
#include "oracles/recording.hpp"

namespace lockstep {

class Escort;

/// What one machine made of a program.
struct Run {
  const Machine* machine;
  Outcome outcome;
  std::uint64_t steps = 0;
  std::size_t max_depth = 0;
  std::uint64_t words_copied = 0;
  EventDigest events;
  /// Identifies the term that it ran.
  const void* term = nullptr;
  /// The machine ran out of fuel, although it had as much as a correct machine could need.
  bool loops = false;
  /// Whether an error has the reason that the language gives it. Some translations change that.
  bool keeps_reasons = true;
};

/// One program on its way through the machines: its core, its translations, its runs, and the memory for
/// them. One trial serves program after program, on one thread.
class Trial {
 public:
  explicit Trial(const Limits& limits, const SharedCode& shared = {}) : limits_(limits), shared_(shared) {}

  /// Forgets the previous program. `program` must stay alive until the next call.
  void begin(const Expr& program);

  /// The machines for `run_all`, which must outlive the trial.
  void set_machines(std::span<const Machine> machines);

  /// From now on it keeps the runs of this one of them, for `follow`. False if they cannot be kept.
  bool record(const Machine& machine);

  /// Nothing more will follow this machine's run of this program.
  void drop_recording(const Machine& machine);

  /// Runs the reference, if it is among the machines and has not run. The others take their fuel from its
  /// run.
  void run_reference();

  /// Runs each machine that accepts the program, unless it has run. One that ran out of fuel where another
  /// finished runs again, with enough.
  void run_all();

  /// How often each rule has fired, over all programs.
  const RuleCounts& rule_counts(const Machine& machine) const {
    return lanes_[&machine - machines_.data()].counts;
  }

  void set_segment_size(std::size_t frames) { limits_.segment_size = frames; }

  void set_conventions(const Conventions& conventions) { limits_.conventions = conventions; }

  /// Forgets the run of a machine that makes no claim about this program.
  void leave_out(std::string_view machine);

  Features features() const { return features_; }
  /// The lowered program. It is not made unless a machine runs it, or something asks for it.
  const Core& core() { return translated(nullptr).core; }
  const Limits& limits() const { return limits_; }
  std::span<const Run> runs() const { return {runs_.data(), run_count_}; }
  /// Null if that machine has no run.
  const Run* run_of(std::string_view machine) const;
  bool resumed_with_nothing() const { return resumed_with_nothing_; }

  /// Starts a machine for an oracle to watch, on side 0 or 1. Null if there is no memory even for that.
  std::unique_ptr<Execution> watch(const Machine& machine, std::size_t side);

  /// The same, from the recording if there is one. See `Recording::play` for what that shows. A machine that
  /// is recorded and has not run yet runs first.
  std::unique_ptr<Execution> follow(const Machine& machine, std::size_t side);

  // Before `run_all`, an oracle may follow the very run that gives a machine's answer.

  /// False if the runs may be too long to be watched whole.
  bool may_watch_first_runs() const;
  /// From now on the escort, which must outlive the trial, goes with the first run of this machine.
  void set_escort(const Machine& machine, Escort& escort) { lane_of(machine)->escort = &escort; }
  /// Null unless the machine has one, and has no run yet.
  Escort* escort_for(const Machine& machine);
  /// If the machine has no run yet, finishes what `follow` started and takes it for that run. False if it did
  /// not.
  bool adopt(const Machine& machine, Execution& execution);
  /// After `run_all`: whether `follow` would give the same as it did before.
  bool was_followed_in_full(const Machine& machine) const;

  /// The term that the machine runs. May throw Arena::Exhausted.
  const Core& core_for(const Machine& machine) { return translated(machine.translation).core; }
  /// The nodes in that term, or in the source program if the machine runs that.
  std::size_t size_for(const Machine& machine);

  /// Emptied for each oracle that asks.
  Memo& fresh_memo();
  Arena& fresh_scratch();
  /// For what one oracle makes and another needs too. Emptied for each program.
  std::any& shared_work() { return shared_work_; }

 private:
  struct Translated {
    Translation translation;
    Core core;
    /// The number of nodes in the term, or 0 until `size_for` computes it.
    std::size_t size;
  };

  /// What is kept for one machine.
  struct Lane {
    RuleCounts counts{};
    bool has_run = false;
    std::uint64_t steps = 0;
    /// Null unless the machine is recorded.
    std::unique_ptr<Recording> recording;
    /// Null unless the recording holds its run of this program.
    std::unique_ptr<Tape> tape;
    bool is_wanted = true;
    Escort* escort = nullptr;
    /// An oracle has stepped it before anything was known of its run.
    bool was_followed_live = false;
    bool has_run_again = false;
  };

  std::span<Run> own_runs() { return {runs_.data(), run_count_}; }
  /// Null for a machine that an oracle has made up.
  Lane* lane_of(const Machine& machine);
  void free_tape(Lane& lane);
  Translated& translated(Translation translation) {
    for (Translated& made : translated_) {
      if (made.translation == translation) return made;
    }
    return translate(translation);
  }
  Translated& translate(Translation translation);
  Limits limits_to_watch(const Machine& machine) const;
  std::unique_ptr<Execution> start(const Machine& machine, Runtime& runtime, const Limits& limits,
                                   std::uint64_t fuel);
  /// Adds the result to the runs, or puts it in the place of an `earlier` one.
  void run(const Machine& machine, std::uint64_t fuel, Run* earlier = nullptr);
  void run_on_tape(const Machine& machine, std::uint64_t fuel, Run* earlier);
  void keep_result(const Machine& machine, const Runtime& runtime, bool has_started, Run* earlier = nullptr);
  void run_again_with_enough_fuel();
  /// The most steps that the machine, if correct, may need, given that another has finished in so many.
  double allowance(const Machine& machine, std::uint64_t steps);
  std::uint64_t first_fuel(const Machine& machine);
  std::uint64_t fuel_within(double allowance) const;

  Limits limits_;
  SharedCode shared_;
  std::span<const Machine> machines_;
  std::vector<Lane> lanes_;
  /// The last one was used last.
  std::vector<std::unique_ptr<Tape>> free_tapes_;
  /// Null if the reference is not among the machines.
  const Machine* reference_ = nullptr;
  /// The machine that has all its fuel even if the program seems to loop.
  std::string_view never_spared_;
  Arena lowered_;
  Arena translations_;
  Arena scratch_;
  std::array<Runtime, 2> runtimes_;
  Memo memo_;
  std::any shared_work_;
  /// The steps of the run that an oracle last asked for, if they are known.
  std::uint64_t steps_expected_ = 0;
  const Expr* program_ = nullptr;
  Features features_;
  std::vector<Translated> translated_;
  /// Those beyond the count are kept for the room in their strings.
  std::vector<Run> runs_;
  std::size_t run_count_ = 0;
  /// The fewest steps in which a machine has finished; 0 if none has.
  std::uint64_t steps_to_finish_ = 0;
  /// The steps in which the reference has decided the program; 0 if it has not.
  std::uint64_t steps_of_reference_ = 0;
  bool resumed_with_nothing_ = false;
};

}  // namespace lockstep
