#include "fuzz/checker.hpp"

#include "fuzz/findings/investigate.hpp"
#include "oracles/answers.hpp"
#include "oracles/harness.hpp"
#include "reports/finding_text.hpp"
#include "support/errors.hpp"

namespace lockstep {

Checker::Checker(std::vector<Machine> machines, std::vector<Oracle> oracles, const Limits& limits)
    : oracles_(std::move(oracles)) {
  Plan plan{.machines = std::move(machines), .oracles = {&answers_oracle}, .limits = limits};
  for (const Machine& machine : plan.machines) {
    const std::string name(machine.name);
    if (plan.find(name) != &machine) throw InputError("two machines are named " + name);
    if (machine.start == nullptr && machine.start_from_source == nullptr)
      throw InputError("the machine " + name + " has no start");
    if (machine.rules.size() > max_rules) {
      throw InputError("the machine " + name + " has more than " + std::to_string(max_rules) + " rules");
    }
  }
  for (const Oracle& oracle : oracles_) {
    if (!plan.has_machines_of(oracle)) {
      throw InputError("the oracle " + std::string(oracle.name) + " names a machine that was not given");
    }
    plan.oracles.push_back(&oracle);
  }
  harness_ = std::make_unique<Harness>(std::move(plan));
}

Checker::~Checker() = default;

std::optional<std::string> Checker::objection_to(const Program& program) {
  const std::span<const Failure> failures = harness_->test(program.root());
  if (failures.empty()) return std::nullopt;
  Page page({});
  add_finding(page, explain_within(harness_->plan(), program, failures.front()));
  return page.text();
}

std::optional<std::string> Checker::why_vacuous() const {
  const Tally tally = harness_->tally();
  // The command skips an oracle that no program reaches. Here each was asked for by name.
  for (const Tally::OfOracle& oracle : tally.oracles) {
    if (oracle.checks == 0) return "the oracle " + oracle.name + " compared nothing";
  }
  const std::string vacuity = tally.vacuity();
  return vacuity.empty() ? std::nullopt : std::optional(vacuity);
}

std::vector<std::string> Checker::rules_never_fired() const {
  std::vector<std::string> names;
  for (const Tally::OfMachine& machine : harness_->tally().machines) {
    for (const Tally::Rule& rule : machine.rules) {
      if (rule.count == 0) names.push_back(machine.name + "/" + rule.name);
    }
  }
  return names;
}

}  // namespace lockstep
