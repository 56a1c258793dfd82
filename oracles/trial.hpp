#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "machines/machine.hpp"
#include "machines/shared_code.hpp"
#include "oracles/memo.hpp"

namespace lockstep {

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

  /// Runs each machine that accepts the program. One that ran out of fuel where another finished runs again,
  /// with enough. Adds the rules that fired to `counts`, which has an entry for each machine.
  void run_all(std::span<const Machine> machines, std::span<RuleCounts> counts);

  void set_segment_size(std::size_t frames) { limits_.segment_size = frames; }

  /// Forgets the run of a machine that makes no claim about this program.
  void leave_out(std::string_view machine);

  Features features() const { return features_; }
  /// The lowered program. It is made when something first asks for it.
  const Core& core() { return translated(nullptr).core; }
  const Limits& limits() const { return limits_; }
  std::span<const Run> runs() const { return runs_; }
  /// Null if that machine has no run.
  const Run* run_of(std::string_view machine) const;
  bool resumed_with_nothing() const { return resumed_with_nothing_; }

  /// Starts a machine for an oracle to watch, on side 0 or 1. Null if there is no memory even for that.
  std::unique_ptr<Execution> watch(const Machine& machine, std::size_t side);

  /// The term that the machine runs. May throw Arena::Exhausted.
  const Core& core_for(const Machine& machine) { return translated(machine.translation).core; }
  /// The nodes in that term, or in the source program if the machine runs that.
  std::size_t size_for(const Machine& machine);

  /// Emptied for each oracle that asks.
  Memo& fresh_memo();
  Arena& fresh_scratch();

 private:
  struct Translated {
    Translation translation;
    Core core;
    /// The number of nodes in the term, or 0 until `size_for` computes it.
    std::size_t size;
  };

  Translated& translated(Translation translation);
  std::unique_ptr<Execution> start(const Machine& machine, std::size_t side, const Limits& limits);
  Run run(const Machine& machine, std::uint64_t fuel, RuleCounts& counts);
  bool keeps_reasons(const Machine& machine);
  const void* term_for(const Machine& machine);
  /// The most steps that the machine, if correct, may need, given that another machine has finished.
  double allowance(const Machine& machine);
  std::uint64_t fuel_within(double allowance) const;

  Limits limits_;
  SharedCode shared_;
  Arena lowered_;
  Arena translations_;
  Arena scratch_;
  std::array<Runtime, 2> runtimes_;
  Memo memo_;
  const Expr* program_ = nullptr;
  Features features_;
  std::vector<Translated> translated_;
  std::vector<Run> runs_;
  /// The fewest steps in which a machine has finished; 0 if none has.
  std::uint64_t steps_to_finish_ = 0;
  bool resumed_with_nothing_ = false;
};

}  // namespace lockstep
