#include "fuzz/campaign/feedback.hpp"

#include <algorithm>
#include <bit>
#include <vector>

#include "language/name.hpp"

namespace lockstep::campaign {
namespace {

/// Only this many steps of a run are counted, since a longer run mostly repeats itself.
constexpr std::uint64_t steps_counted = 2 * fuel_for_generated_programs;

enum class Counted : std::uint8_t { rule_pair, capture_depth, frames_removed, frames_added };

/// Only machines that are compared by their events log a capture event, so captures are also recognised by
/// the rule's name.
bool is_named_like_a_capture(std::string_view rule) {
  constexpr std::string_view words[] = {"shift", "control", "take", "capture", "callcc", "call/cc"};
  return std::ranges::any_of(words, [&](std::string_view word) { return rule.starts_with(word); });
}

void count_run(const Machine& machine, Execution& execution, Counters counters) {
  const std::uint64_t owner = Name(machine.name).hash();
  const auto count = [&](Counted counted, std::uint64_t rule, std::uint64_t detail) {
    const std::uint64_t key = owner << 24U | static_cast<std::uint64_t>(counted) << 16U | rule << 8U | detail;
    std::uint8_t& counter = counters[(key * 0x9E3779B97F4A7C15U >> 40U) % behaviour_counters];
    if (counter < UINT8_MAX) ++counter;
  };
  std::vector<bool> captures;
  for (const std::string_view rule : machine.rules) captures.push_back(is_named_like_a_capture(rule));

  Runtime& runtime = execution.runtime();
  std::vector<Event> events;
  runtime.event_log = &events;
  while (execution.running() && runtime.has_fuel() && runtime.steps() < steps_counted) {
    const std::size_t previous = runtime.last_rule();
    const std::size_t before = execution.depth();
    events.clear();
    execution.step();
    const std::size_t rule = runtime.last_rule();
    const std::size_t after = execution.depth();
    count(Counted::rule_pair, rule, previous);
    if (captures[rule] || std::ranges::count(events, Event::capture) > 0)
      count(Counted::capture_depth, rule, std::bit_width(before));
    if (before > after + 1) count(Counted::frames_removed, rule, std::bit_width(before - after));
    if (after > before + 1) count(Counted::frames_added, rule, std::bit_width(after - before));
  }
  runtime.event_log = nullptr;
}

}  // namespace

void count_behaviours(Trial& trial, std::string_view family, Counters counters) {
  for (const Run& run : trial.runs()) {
    if (!family.empty() && run.machine->family != family) continue;
    const std::unique_ptr<Execution> execution = trial.watch(*run.machine, 0);
    if (execution != nullptr) count_run(*run.machine, *execution, counters);
  }
}

}  // namespace lockstep::campaign
