#include "reports/report.hpp"

#include <algorithm>

namespace lockstep {

Status Report::status() const {
  if (interrupted) return Status::interrupted;
  if (count_cases(Status::bad_input) > 0) return Status::bad_input;
  if (!problems.empty()) return Status::not_done;
  // A seeded fault that goes unnoticed is a finding about the harness itself.
  const bool missed_a_fault = std::ranges::any_of(hunts, [](const Hunt& hunt) { return !hunt.finding; });
  if (!findings.empty() || missed_a_fault) return Status::found;
  return count_cases(Status::not_done) > 0 ? Status::not_done : Status::passed;
}

void Report::add(const OutsideTally& part) {
  (outside ? *outside : outside.emplace()) += part;
  tally += part.rows();
}

void Report::require_fault_tried(const Plan& plan) {
  const auto row = std::ranges::find(tally.machines, plan.faulty_machine, &Tally::OfMachine::name);
  if (status() != Status::passed || row == tally.machines.end() || row->programs > 0) return;
  problems.push_back("the seeded fault was never tried: the machine " + row->name +
                     " runs none of these programs");
}

std::size_t Report::count_cases(Status status) const {
  return static_cast<std::size_t>(std::ranges::count(cases, status, &CaseResult::status));
}

std::size_t Report::count_cases_not_sent() const {
  return static_cast<std::size_t>(std::ranges::count(cases, true, &CaseResult::not_sent));
}

std::uint64_t Report::corpus_size() const {
  std::uint64_t size = 0;
  for (const TargetTally& target : targets) size += target.corpus;
  return size;
}

}  // namespace lockstep
