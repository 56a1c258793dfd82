#include "adapters/outside_tally.hpp"

#include <algorithm>

namespace lockstep {
namespace {

constexpr std::size_t flakes_kept = 5;

/// Wrong answers matter most, so the first one is kept even if the list is full.
void keep_example(std::vector<Flake>& examples, Flake flake) {
  const auto is_wrong_answer = [](const Flake& each) { return !each.first.is_misbehaviour(); };
  if (examples.size() < flakes_kept ||
      (is_wrong_answer(flake) && std::ranges::none_of(examples, is_wrong_answer)))
    examples.push_back(std::move(flake));
}

}  // namespace

double OutsideTally::own_share() const {
  return seconds > 0 ? std::max(0.0, 1 - seconds_outside / seconds) : 0;
}

std::uint64_t OutsideTally::known_failures() const {
  std::uint64_t sum = 0;
  for (const KnownTally& each : known) sum += each.occurrences;
  return std::min(sum, disagreed);
}

std::uint64_t OutsideTally::offered() const {
  std::uint64_t sum = sent();
  for (const auto& [reason, count] : not_sent) sum += count;
  return sum;
}

void OutsideTally::add(Flake flake) {
  ++flaky;
  flaky_answers += flake.first.is_misbehaviour() ? 0 : 1;
  keep_example(flakes, std::move(flake));
}

OutsideTally& OutsideTally::operator+=(const OutsideTally& other) {
  name = other.name;
  mode = other.mode;
  agreed += other.agreed;
  disagreed += other.disagreed;
  undecided += other.undecided;
  for (const auto& [reason, count] : other.not_sent) not_sent[reason] += count;
  for (const auto& [reason, count] : other.redrawn) redrawn[reason] += count;
  for (const KnownTally& theirs : other.known) {
    auto ours = std::ranges::find(known, theirs.file, &KnownTally::file);
    if (ours == known.end()) ours = known.emplace(ours);
    *ours = {theirs.file, theirs.program, theirs.state, ours->occurrences + theirs.occurrences};
  }
  if (other.steps) (steps ? *steps : steps.emplace()) += *other.steps;
  flaky += other.flaky;
  flaky_answers += other.flaky_answers;
  for (const Flake& flake : other.flakes) keep_example(flakes, flake);
  unconfirmed += other.unconfirmed;
  processes += other.processes;
  seconds += other.seconds;
  seconds_outside += other.seconds_outside;
  return *this;
}

Tally OutsideTally::rows() const {
  Tally tally{
      .machines = {{.name = name, .programs = sent(), .undecided = undecided}},
      .oracles = {
          {.name = "answers", .programs = sent(), .checks = agreed + disagreed, .failures = disagreed}}};
  if (steps) {
    tally.machines[0].rules = steps->rules;
    tally.oracles[0].failures -= std::min(disagreed, steps->right_answers);
    tally.oracles.insert(tally.oracles.end(), steps->oracles.begin(), steps->oracles.end());
  }
  for (Tally::OfOracle& oracle : tally.oracles)
    oracle.failures = std::min(oracle.failures, disagreed - known_failures());
  return tally;
}

}  // namespace lockstep
