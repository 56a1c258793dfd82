#include "adapters/step_tally.hpp"

#include <algorithm>

namespace lockstep {
namespace {

/// A machine that numbers its steps in their names would fill every report.
constexpr std::size_t most_rules_told_apart = 500;

}  // namespace

std::optional<StepTally> StepTally::for_adapter(const Adapter& adapter) {
  if (!adapter.step_oracles.any()) return std::nullopt;
  StepTally tally;
  if (adapter.step_oracles.meaning) tally.oracles.push_back({std::string(steps::meaning_oracle)});
  if (adapter.step_oracles.reduction) tally.oracles.push_back({std::string(steps::reduction_oracle)});
  for (const std::string& rule : adapter.rules) tally.count_rule(rule, 0);
  return tally;
}

std::uint64_t StepTally::states() const {
  return oracles.empty() ? 0 : std::ranges::max(oracles, {}, &Tally::OfOracle::checks).checks;
}

void StepTally::add(const steps::ReportedSteps* reported, const steps::StepVerdict& verdict) {
  expected += verdict.needs_steps ? 1 : 0;
  missing += verdict.is_empty() ? 1 : 0;
  undecided += verdict.undecided;
  for (Tally::OfOracle& oracle : oracles) {
    const auto& [checks, broke] = oracle.name == steps::meaning_oracle ? verdict.meaning : verdict.reduction;
    ++oracle.programs;
    oracle.checks += checks;
    oracle.failures += broke ? 1 : 0;
  }
  if (reported == nullptr) return;
  cut += reported->is_cut ? 1 : 0;
  taken += reported->list.size();
  for (const steps::ReportedStep& step : reported->list) count_rule(step.rule, 1);
}

StepTally& StepTally::operator+=(const StepTally& other) {
  Tally sum{.oracles = oracles};
  oracles = (sum += {.oracles = other.oracles}).oracles;
  for (const Tally::Rule& rule : other.rules) count_rule(rule.name, rule.count);
  taken += other.taken;
  undecided += other.undecided;
  expected += other.expected;
  missing += other.missing;
  cut += other.cut;
  right_answers += other.right_answers;
  return *this;
}

void StepTally::count_rule(const std::string& name, std::uint64_t count) {
  const auto rule = std::ranges::find(rules, name, &Tally::Rule::name);
  if (rule != rules.end()) {
    rule->count += count;
  } else if (rules.size() < most_rules_told_apart) {
    rules.push_back({name, count});
  } else if (rules.size() == most_rules_told_apart) {
    rules.push_back({"(other rules)", count});
  } else {
    rules.back().count += count;
  }
}

}  // namespace lockstep
