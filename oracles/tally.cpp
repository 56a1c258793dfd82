#include "oracles/tally.hpp"

#include <algorithm>

#include "language/outcome.hpp"

namespace lockstep {
namespace {

template <class Row>
Row& row_named(std::vector<Row>& rows, const std::string& name) {
  const auto found = std::ranges::find(rows, name, &Row::name);
  return found != rows.end() ? *found : rows.emplace_back(Row{.name = name});
}

}  // namespace

Tally& Tally::operator+=(const Tally& other) {
  programs += other.programs;
  nodes += other.nodes;
  steps += other.steps;
  for (std::size_t i = 0; i < outcomes.size(); ++i) outcomes[i] += other.outcomes[i];
  for (const OfMachine& theirs : other.machines) {
    OfMachine& ours = row_named(machines, theirs.name);
    ours.programs += theirs.programs;
    ours.undecided += theirs.undecided;
    for (std::size_t i = 0; i < ours.undecided_by.size(); ++i) ours.undecided_by[i] += theirs.undecided_by[i];
    for (const Rule& rule : theirs.rules) row_named(ours.rules, rule.name).count += rule.count;
  }
  for (const OfOracle& theirs : other.oracles) {
    OfOracle& ours = row_named(oracles, theirs.name);
    ours.programs += theirs.programs;
    ours.checks += theirs.checks;
    ours.failures += theirs.failures;
    ours.out_of_memory += theirs.out_of_memory;
  }
  return *this;
}

std::uint64_t Tally::checks() const {
  std::uint64_t sum = 0;
  for (const OfOracle& oracle : oracles) sum += oracle.checks;
  return sum;
}

std::string Tally::vacuity() const {
  if (programs == 0) return "no program was run";
  if (std::ranges::none_of(oracles, &OfOracle::programs)) return "no oracle applied to any program";
  if (outcomes[static_cast<std::size_t>(Ending::undecided)] == programs) return "every program was undecided";
  for (const OfOracle& oracle : oracles) {
    if (oracle.programs > 0 && oracle.checks == 0)
      return "the oracle " + oracle.name + " applied, but compared nothing";
  }
  return {};
}

}  // namespace lockstep
