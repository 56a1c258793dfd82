#include "oracles/trial.hpp"

#include <algorithm>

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

bool is_likely_a_loop(std::span<const Run> runs) {
  const auto is_exhausted = [](const Run& run) {
    return run.outcome.reason == Reason::fuel || run.outcome.reason == Reason::memory;
  };
  const auto is_cut_short = [](const Run& run) { return is_machine_limit(run.outcome.reason); };
  return std::ranges::all_of(runs, is_cut_short) && std::ranges::count_if(runs, is_exhausted) >= 2;
}

}  // namespace

void Trial::begin(const Expr& program) {
  for (Runtime& runtime : runtimes_) runtime.release();
  for (Arena* arena : {&lowered_, &translations_, &scratch_}) arena->release();
  translations_.reset(limits_.memory);
  program_ = &program;
  features_ = features_of(program);
  translated_.clear();
  runs_.clear();
  steps_to_finish_ = 0;
  resumed_with_nothing_ = false;
}

void Trial::run_all(std::span<const Machine> machines, std::span<RuleCounts> counts) {
  const auto counts_of = [&](const Machine& machine) -> RuleCounts& {
    return counts[&machine - machines.data()];
  };
  const bool has_reference = std::ranges::count(machines, reference_machine().name, &Machine::name) > 0;
  const std::string_view never_spared =
      (has_reference ? reference_machine() : second_reference_machine()).name;
  for (const Machine& machine : machines) {
    if (!machine.accepts(features_)) continue;
    const bool is_spared =
        limits_.fuel > fuel_in_a_likely_loop && is_likely_a_loop(runs_) && machine.name != never_spared;
    runs_.push_back(run(machine, is_spared ? fuel_in_a_likely_loop : limits_.fuel, counts_of(machine)));
  }
  if (steps_to_finish_ == 0) return;
  for (Run& first_try : runs_) {
    if (first_try.outcome.reason != Reason::fuel) continue;
    const Machine& machine = *first_try.machine;
    const double honest = allowance(machine);
    const std::uint64_t fuel = fuel_within(honest);
    if (fuel > first_try.steps) first_try = run(machine, fuel, counts_of(machine));
    first_try.loops = first_try.outcome.reason == Reason::fuel && static_cast<double>(fuel) + 1 >= honest;
  }
}

const Run* Trial::run_of(std::string_view machine) const {
  const auto found = std::ranges::find(runs_, machine, [](const Run& run) { return run.machine->name; });
  return found == runs_.end() ? nullptr : &*found;
}

void Trial::leave_out(std::string_view machine) {
  std::erase_if(runs_, [&](const Run& run) { return run.machine->name == machine; });
}

std::unique_ptr<Execution> Trial::watch(const Machine& machine, std::size_t side) {
  const auto own = std::ranges::find(runs_, &machine, &Run::machine);
  const Reason ending = own == runs_.end() ? Reason::none : own->outcome.reason;
  Limits limits = limits_;
  if (steps_to_finish_ == 0 || ending == Reason::fuel) {
    limits.fuel = std::min(limits.fuel, steps_watched_in_a_loop);
  } else if (own != runs_.end()) {
    // As far as the machine's own run went, which may have been a second one.
    limits.fuel = std::max(limits.fuel, own->steps);
  }
  if (ending == Reason::work) limits.work = watched_share_of(limits.work, least_work_watched);
  if (ending == Reason::memory) limits.memory = watched_share_of(limits.memory, least_memory_watched);
  return start(machine, side, limits);
}

std::size_t Trial::size_for(const Machine& machine) {
  if (machine.start_from_source != nullptr) return program_->size;
  Translated& entry = translated(machine.translation);
  if (entry.size == 0) entry.size = size_of(entry.core.term);
  return entry.size;
}

Memo& Trial::fresh_memo() {
  std::uint64_t steps = 0;
  for (const Run& run : runs_) steps += run.steps;
  // Each step adds about one tuple to the memo.
  memo_.reset(limits_.memory, steps / std::max<std::size_t>(runs_.size(), 1));
  return memo_;
}

Arena& Trial::fresh_scratch() {
  scratch_.reset(limits_.memory);
  return scratch_;
}

Trial::Translated& Trial::translated(Translation translation) {
  const auto found = std::ranges::find(translated_, translation, &Translated::translation);
  if (found != translated_.end()) return *found;
  const Core made =
      translation == nullptr ? shared_.lowering(lowered_, *program_) : translation(translations_, core());
  translated_.push_back({translation, made, 0});
  return translated_.back();
}

std::unique_ptr<Execution> Trial::start(const Machine& machine, std::size_t side, const Limits& limits) {
  Runtime& runtime = runtimes_[side];
  runtime.reset(limits);
  runtime.primitives = shared_.primitives;
  try {
    if (machine.start_from_source != nullptr) return machine.start_from_source(runtime, *program_);
    return machine.start(runtime, core_for(machine));
  } catch (const std::bad_alloc&) {
    runtime.stop(Reason::memory);
    return nullptr;
  }
}

Run Trial::run(const Machine& machine, std::uint64_t fuel, RuleCounts& counts) {
  Limits limits = limits_;
  limits.fuel = fuel;
  const std::unique_ptr<Execution> execution = start(machine, 0, limits);
  if (execution != nullptr) execution->run();
  const Runtime& runtime = runtimes_[0];
  for (std::size_t rule = 0; rule < machine.rules.size(); ++rule) counts[rule] += runtime.rule_counts()[rule];
  resumed_with_nothing_ |= runtime.world.resumed_with_nothing;
  const std::uint64_t steps = std::max<std::uint64_t>(core_steps_for(machine, runtime), 1);
  if (!is_machine_limit(runtime.reason()) && (steps_to_finish_ == 0 || steps < steps_to_finish_))
    steps_to_finish_ = steps;
  return {.machine = &machine,
          .outcome = runtime.outcome(),
          .steps = runtime.steps(),
          .max_depth = runtime.max_depth(),
          .words_copied = runtime.words_copied(),
          .events = runtime.events(),
          .term = execution != nullptr ? term_for(machine) : nullptr,
          .keeps_reasons = execution != nullptr && keeps_reasons(machine)};
}

bool Trial::keeps_reasons(const Machine& machine) {
  return machine.start_from_source != nullptr || machine.translation == into_prompts ||
         term_for(machine) == core().term;
}

const void* Trial::term_for(const Machine& machine) {
  if (machine.start_from_source != nullptr) return program_;
  return core_for(machine).term;
}

double Trial::allowance(const Machine& machine) {
  return machine.overhead({.steps = static_cast<double>(steps_to_finish_),
                           .size = static_cast<double>(size_for(machine)),
                           .work = static_cast<double>(limits_.work)});
}

std::uint64_t Trial::fuel_within(double allowance) const {
  const double most = std::max(most_fuel_for_a_second_run, 10 * static_cast<double>(limits_.fuel));
  return std::max(limits_.fuel, static_cast<std::uint64_t>(std::min(allowance, most)));
}

}  // namespace lockstep
