#include "reports/report.hpp"

#include <algorithm>

#include "reports/conclusion.hpp"

namespace lockstep {

Status Report::status() const { return conclude(*this).status; }

void Report::add(const OutsideTally& part) {
  (outside ? *outside : outside.emplace()) += part;
  tally += part.rows();
}

void Report::note_fault_of(const Plan& plan) {
  if (!plan.fault.empty()) seeded_faults.emplace_back(plan.fault);
  faulty_machine = plan.faulty_machine;
}

std::vector<KnownTally> Report::known() const {
  std::vector<KnownTally> all = outside ? outside->known : std::vector<KnownTally>();
  all.insert(all.end(), closed.begin(), closed.end());
  return all;
}

std::size_t Report::count_cases(Status status) const {
  return static_cast<std::size_t>(std::ranges::count(cases, status, &CaseResult::status));
}

std::size_t Report::count_skipped_cases() const {
  return static_cast<std::size_t>(std::ranges::count_if(cases, &CaseResult::is_skipped));
}

std::uint64_t Report::corpus_size() const {
  std::uint64_t size = 0;
  for (const TargetTally& target : targets) size += target.corpus;
  return size;
}

}  // namespace lockstep
