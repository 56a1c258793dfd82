#include "adapters/outside_tally.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace lockstep {
namespace {

constexpr std::size_t flakes_kept = 5;

}  // namespace

double OutsideTally::own_share() const {
  return seconds > 0 ? std::max(0.0, 1 - seconds_outside / seconds) : 0;
}

void OutsideTally::add(Flake flake) {
  ++flaky;
  // Wrong answers matter most, so the first one is kept even if the list of flakes is full.
  const bool is_first_answer = !flake.first.is_misbehaviour() && flaky_answers++ == 0;
  if (flakes.size() < flakes_kept || is_first_answer) flakes.push_back(std::move(flake));
}

OutsideTally& OutsideTally::operator+=(const OutsideTally& other) {
  name = other.name;
  mode = other.mode;
  agreed += other.agreed;
  disagreed += other.disagreed;
  undecided += other.undecided;
  for (const auto& [reason, count] : other.not_sent) not_sent[reason] += count;
  flaky += other.flaky;
  flaky_answers += other.flaky_answers;
  flakes.insert(flakes.end(), other.flakes.begin(), other.flakes.end());
  processes += other.processes;
  seconds += other.seconds;
  seconds_outside += other.seconds_outside;
  return *this;
}

Tally OutsideTally::rows() const {
  return {.machines = {{.name = name, .programs = sent(), .undecided = undecided}},
          .oracles = {
              {.name = "answers", .programs = sent(), .checks = agreed + disagreed, .failures = disagreed}}};
}

std::string OutsideTally::why_not_passed() const {
  if (sent() == 0) return fmt::format("no program could be sent to {}", name);
  if (sent() == undecided) return fmt::format("{} decided no program", name);
  if (2 * undecided > sent())
    return fmt::format("{} decided only {} of {} programs", name, sent() - undecided, sent());
  if (flaky_answers > 0)
    return fmt::format("{} is flaky: it gave a wrong answer that did not repeat in a fresh process", name);
  return {};
}

}  // namespace lockstep
