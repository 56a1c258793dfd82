#include "oracles/trial.hpp"

#include <algorithm>

#include "generators/long_run.hpp"
#include "language/named_choices.hpp"
#include "language/program_facts.hpp"
#include "machines/catalogue.hpp"
#include "machines/prompts/translation.hpp"

namespace lockstep {
namespace {

/// A second run gets at most this many steps, or ten times the fuel if that is more. If a correct machine
/// could need more still, running out again proves nothing.
constexpr double most_fuel_for_a_second_run = 200e6;

/// The most steps for which relations and invariants follow a machine that does not finish.
constexpr std::uint64_t steps_watched_in_a_loop = 200'000;

/// The fuel for later machines once a program seems to loop, since forty runs on full fuel would be slow. If
/// any machine does finish, the others run again.
constexpr std::uint64_t fuel_in_a_likely_loop = 1'000'000;

constexpr std::uint64_t least_work_watched = 250'000;
constexpr std::uint64_t least_memory_watched = std::uint64_t{32} << 20;

/// A machine that ran out of a large budget is watched for a part of it. Each oracle on that machine would
/// otherwise spend all of it again.
std::uint64_t watched_share_of(std::uint64_t budget, std::uint64_t least) {
  return std::max(budget / 32, std::min(budget, least));
}

/// A bound on the contractions of the core that a run stands for. One step on the source program may be a
/// few, and one unit of its work a round of a library function.
std::uint64_t core_steps_for(const Machine& machine, const Runtime& run) {
  return machine.start_from_source != nullptr ? 4 * run.steps() + 32 * run.work() : run.steps();
}

/// Some of what is unspecified in the core has a result in the source language, which then goes further.
/// Beside effect handlers it can be the other way round too.
bool may_outlast(const Machine& machine, const Run& other, Features features) {
  const bool runs_source = machine.start_from_source != nullptr;
  return other.outcome.reason == Reason::unspecified &&
         runs_source != (other.machine->start_from_source != nullptr) &&
         (runs_source || features.meets(feature::handlers));
}

void add_counts(RuleCounts& sum, const RuleCounts& more, std::size_t rules) {
  constexpr std::size_t at_once = 4;
  static_assert(max_rules % at_once == 0);
  for (std::size_t first = 0; first < rules; first += at_once) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < at_once; ++i) sum[first + i] += more[first + i];
  }
}

[[gnu::noinline]] void sort_by_machine(std::span<Run> runs) { std::ranges::sort(runs, {}, &Run::machine); }

bool is_likely_a_loop(std::span<const Run> runs) {
  const auto is_exhausted = [](const Run& run) {
    return run.outcome.reason == Reason::fuel || run.outcome.reason == Reason::memory;
  };
  const auto is_cut_short = [](const Run& run) { return is_machine_limit(run.outcome.reason); };
  return std::ranges::all_of(runs, is_cut_short) && std::ranges::count_if(runs, is_exhausted) >= 2;
}

}  // namespace

void Trial::begin(const Expr& program) {
  runtimes_[0].release();
  runtimes_[1].release();
  lowered_.release();
  translations_.release();
  scratch_.release();
  translations_.reset(limits_.memory);
  program_ = abridged(Syntax(lowered_), program);
  ProgramFacts facts;
  facts.visit(program);
  features_ = facts.features;
  if (departs_from_core(limits_.conventions, program, features_)) features_ |= feature::ordinary;
  translated_.clear();
  // If the core will be wanted, making it now spares a second walk for the same facts.
  const auto runs_the_core = [this](const Machine& machine) {
    return machine.start_from_source == nullptr && machine.accepts(features_);
  };
  if (program_ == &program && shared_.lowering == SharedCode{}.lowering &&
      features_.within(lowered_features) && std::ranges::any_of(machines_, runs_the_core)) {
    // Made in its place: a copy would have to wait for the writes of its fields.
    new (&translated_.emplace_back().core) Core(lower_with(facts, lowered_, program));
  }
  shared_work_.reset();
  run_count_ = 0;
  for (Lane& lane : lanes_) {
    free_tape(lane);
    lane.has_run = lane.was_followed_live = lane.has_run_again = false;
    lane.is_wanted = true;
  }
  steps_to_finish_ = steps_of_reference_ = 0;
  steps_expected_ = std::uint64_t{8} * program_->size;
  resumed_with_nothing_ = false;
}

void Trial::set_machines(std::span<const Machine> machines) {
  machines_ = machines;
  lanes_.resize(machines.size());
  runs_.resize(machines.size());
  const auto reference = std::ranges::find(machines, reference_machine().name, &Machine::name);
  reference_ = reference != machines.end() ? &*reference : nullptr;
  never_spared_ = (reference_ != nullptr ? reference_machine() : second_reference_machine()).name;
}

bool Trial::record(const Machine& machine) {
  Lane& lane = lanes_[&machine - machines_.data()];
  if (lane.recording == nullptr) lane.recording = recording_for(machine);
  return lane.recording != nullptr;
}

void Trial::drop_recording(const Machine& machine) {
  Lane& lane = lanes_[&machine - machines_.data()];
  lane.is_wanted = false;
  free_tape(lane);
}

void Trial::free_tape(Lane& lane) {
  if (lane.tape != nullptr) free_tapes_.push_back(std::move(lane.tape));
}

void Trial::run_reference() {
  if (reference_ != nullptr && reference_->accepts(features_) && !lane_of(*reference_)->has_run)
    run(*reference_, limits_.fuel);
}

// A machine that takes small steps would often run out of the usual fuel, and it and its oracles would start
// again.
std::uint64_t Trial::first_fuel(const Machine& machine) {
  if (steps_of_reference_ == 0 || machine.start_from_source != nullptr || !may_watch_first_runs())
    return limits_.fuel;
  try {
    return std::min(fuel_within(allowance(machine, steps_of_reference_)), steps_watched_in_a_loop);
  } catch (const std::bad_alloc&) {
    return limits_.fuel;  // Its run will meet the same lack of memory.
  }
}

void Trial::run_all() {
  run_reference();
  for (const Machine& machine : machines_) {
    if (!machine.accepts(features_) || lanes_[&machine - machines_.data()].has_run) continue;
    const bool is_spared =
        limits_.fuel > fuel_in_a_likely_loop && is_likely_a_loop(runs()) && machine.name != never_spared_;
    run(machine, is_spared ? fuel_in_a_likely_loop : first_fuel(machine));
  }
  if (!std::ranges::is_sorted(runs(), {}, &Run::machine)) sort_by_machine(own_runs());
  if (steps_to_finish_ != 0) run_again_with_enough_fuel();
}

void Trial::run_again_with_enough_fuel() {
  for (Run& first_try : own_runs()) {
    if (first_try.outcome.reason != Reason::fuel) continue;
    const Machine& machine = *first_try.machine;
    if (std::ranges::any_of(runs(), [&](const Run& other) { return may_outlast(machine, other, features_); }))
      continue;
    const double honest = allowance(machine, steps_to_finish_);
    const std::uint64_t fuel = fuel_within(honest);
    if (fuel > first_try.steps) {
      run(machine, fuel, &first_try);
      lane_of(machine)->has_run_again = true;
    }
    first_try.loops = first_try.outcome.reason == Reason::fuel && static_cast<double>(fuel) + 1 >= honest;
  }
}

const Run* Trial::run_of(std::string_view machine) const {
  const auto found = std::ranges::find(runs(), machine, [](const Run& run) { return run.machine->name; });
  return found == runs().end() ? nullptr : &*found;
}

void Trial::leave_out(std::string_view machine) {
  run_count_ -=
      std::ranges::remove(own_runs(), machine, [](const Run& run) { return run.machine->name; }).size();
}

std::unique_ptr<Execution> Trial::watch(const Machine& machine, std::size_t side) {
  const Limits limits = limits_to_watch(machine);
  return start(machine, runtimes_[side], limits, limits.fuel);
}

std::unique_ptr<Execution> Trial::follow(const Machine& machine, std::size_t side) {
  Lane* const lane = lane_of(machine);
  if (lane == nullptr) return watch(machine, side);
  if (!lane->has_run && lane->recording == nullptr) {
    lane->was_followed_live = true;
    return start(machine, runtimes_[side], limits_, first_fuel(machine));
  }
  if (!lane->has_run) run(machine, first_fuel(machine));
  steps_expected_ = lane->steps;
  if (lane->tape == nullptr) return watch(machine, side);
  runtimes_[side].reset(limits_to_watch(machine));
  return lane->recording->play(runtimes_[side]);
}

bool Trial::may_watch_first_runs() const { return limits_.fuel <= steps_watched_in_a_loop; }

Escort* Trial::escort_for(const Machine& machine) {
  const Lane* const lane = lane_of(machine);
  return lane != nullptr && !lane->has_run ? lane->escort : nullptr;
}

bool Trial::adopt(const Machine& machine, Execution& execution) {
  if (const Lane* const lane = lane_of(machine); lane == nullptr || lane->has_run) return false;
  execution.run();
  // A relation may charge its own memory to the run, so the machine gets another chance alone.
  if (execution.runtime().reason() == Reason::memory) return false;
  keep_result(machine, execution.runtime(), true);
  return true;
}

bool Trial::was_followed_in_full(const Machine& machine) const {
  const Lane& lane = lanes_[&machine - machines_.data()];
  const Limits watched = limits_to_watch(machine);
  if (lane.has_run_again || lane.steps > watched.fuel) return false;
  return !lane.was_followed_live || (watched.work == limits_.work && watched.memory == limits_.memory);
}

Trial::Lane* Trial::lane_of(const Machine& machine) {
  const std::less<const Machine*> is_before;
  if (is_before(&machine, machines_.data()) || !is_before(&machine, machines_.data() + machines_.size()))
    return nullptr;
  return &lanes_[&machine - machines_.data()];
}

Limits Trial::limits_to_watch(const Machine& machine) const {
  const auto own = std::ranges::find(runs(), &machine, &Run::machine);
  const Reason ending = own == runs().end() ? Reason::none : own->outcome.reason;
  Limits limits = limits_;
  if (steps_to_finish_ == 0 || ending == Reason::fuel) {
    limits.fuel = std::min(limits.fuel, steps_watched_in_a_loop);
  } else if (own != runs().end()) {
    // As far as the machine's own run went, which may have been a second one. A step that ends in an error
    // may fire no rule, and needs fuel all the same.
    limits.fuel = std::max(limits.fuel, own->steps + 1);
  }
  if (ending == Reason::work) limits.work = watched_share_of(limits.work, least_work_watched);
  if (ending == Reason::memory) limits.memory = watched_share_of(limits.memory, least_memory_watched);
  return limits;
}

std::size_t Trial::size_for(const Machine& machine) {
  if (machine.start_from_source != nullptr) return program_->size;
  Translated& entry = translated(machine.translation);
  if (entry.size == 0) entry.size = size_of(entry.core.term);
  return entry.size;
}

Memo& Trial::fresh_memo() {
  // Each step adds about one tuple to the memo.
  memo_.reset(limits_.memory, steps_expected_);
  return memo_;
}

Arena& Trial::fresh_scratch() {
  scratch_.reset(limits_.memory);
  return scratch_;
}

[[gnu::noinline]] Trial::Translated& Trial::translate(Translation translation) {
  const Core made =
      translation == nullptr ? shared_.lowering(lowered_, *program_) : translation(translations_, core());
  return translated_.emplace_back(Translated{translation, made, 0});
}

std::unique_ptr<Execution> Trial::start(const Machine& machine, Runtime& runtime, const Limits& limits,
                                        std::uint64_t fuel) {
  runtime.reset(limits);
  runtime.limits_.fuel = fuel;
  runtime.primitives = shared_.primitives;
  try {
    if (machine.start_from_source != nullptr) return machine.start_from_source(runtime, *program_);
    return machine.start(runtime, core_for(machine));
  } catch (const std::bad_alloc&) {
    runtime.stop(Reason::memory);
    return nullptr;
  }
}

[[gnu::flatten]] void Trial::run(const Machine& machine, std::uint64_t fuel, Run* earlier) {
  const Lane& lane = lanes_[&machine - machines_.data()];
  if (lane.recording != nullptr && lane.is_wanted) return run_on_tape(machine, fuel, earlier);
  const std::unique_ptr<Execution> execution = start(machine, runtimes_[0], limits_, fuel);
  if (execution != nullptr) execution->run();
  keep_result(machine, runtimes_[0], execution != nullptr, earlier);
}

[[gnu::noinline]] void Trial::run_on_tape(const Machine& machine, std::uint64_t fuel, Run* earlier) {
  Lane& lane = lanes_[&machine - machines_.data()];
  free_tape(lane);
  if (free_tapes_.empty()) free_tapes_.push_back(std::make_unique<Tape>());
  // One that holds no recording in the end is given back, with all the memory that its run took.
  std::unique_ptr<Tape> tape = std::move(free_tapes_.back());
  free_tapes_.pop_back();
  const std::unique_ptr<Execution> execution = start(machine, tape->runtime, limits_, fuel);
  const Runtime& runtime = tape->runtime;
  if (execution != nullptr && lane.recording->take(*execution, *tape)) lane.tape = std::move(tape);
  keep_result(machine, runtime, execution != nullptr, earlier);
}

void Trial::keep_result(const Machine& machine, const Runtime& runtime, bool has_started, Run* earlier) {
  Lane& lane = lanes_[&machine - machines_.data()];
  lane.has_run = true;
  lane.steps = runtime.steps();
  add_counts(lane.counts, runtime.rule_counts(), machine.rules.size());
  resumed_with_nothing_ |= runtime.world.resumed_with_nothing;
  const std::uint64_t steps = std::max<std::uint64_t>(core_steps_for(machine, runtime), 1);
  if (!is_machine_limit(runtime.reason()) && (steps_to_finish_ == 0 || steps < steps_to_finish_))
    steps_to_finish_ = steps;
  Run& result = earlier != nullptr ? *earlier : runs_[run_count_++];
  result.machine = &machine;
  result.loops = false;
  runtime.fill_in(result.outcome);
  if (&machine == reference_ && result.outcome.decided()) steps_of_reference_ = steps;
  result.steps = runtime.steps();
  result.max_depth = runtime.max_depth();
  result.words_copied = runtime.words_copied();
  result.events = runtime.events();
  if (!has_started) {
    result.term = nullptr;
    result.keeps_reasons = false;
  } else if (machine.start_from_source != nullptr) {
    result.term = program_;
    result.keeps_reasons = true;
  } else {
    result.term = core_for(machine).term;
    result.keeps_reasons =
        machine.translation == nullptr || machine.translation == into_prompts || result.term == core().term;
  }
}

double Trial::allowance(const Machine& machine, std::uint64_t steps) {
  return machine.overhead({.steps = static_cast<double>(steps),
                           .size = static_cast<double>(size_for(machine)),
                           .work = static_cast<double>(limits_.work)});
}

std::uint64_t Trial::fuel_within(double allowance) const {
  const double most = std::max(most_fuel_for_a_second_run, 10 * static_cast<double>(limits_.fuel));
  return std::max(limits_.fuel, static_cast<std::uint64_t>(std::min(allowance, most)));
}

}  // namespace lockstep
