#include "fuzz/campaign/records.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "fuzz/campaign/targets.hpp"
#include "fuzz/findings/save.hpp"
#include "reports/conclusion.hpp"

namespace lockstep::campaign {

void RunRecord::add_counts(const RunRecord& other) {
  tally += other.tally;
  if (other.outside) {
    OutsideTally& sum = outside && outside->name == other.outside->name ? *outside : outside.emplace();
    sum += *other.outside;
  }
  for (const TargetTally& theirs : other.targets) {
    TargetTally& ours = target(theirs.name);
    ours.seconds += theirs.seconds;
    ours.inputs += theirs.inputs;
    ours.coverage = std::max(ours.coverage, theirs.coverage);
  }
  for (const auto& [cause, count] : other.occurrences) occurrences[cause] += count;
}

TargetTally& RunRecord::target(const std::string& target_name) {
  const auto found = std::ranges::find(targets, target_name, &TargetTally::name);
  return found != targets.end() ? *found : targets.emplace_back(TargetTally{.name = target_name});
}

std::uint64_t RunRecord::coverage() const {
  std::uint64_t sum = 0;
  for (const TargetTally& each : targets) sum += each.coverage;
  return sum;
}

std::uint64_t RunRecord::inputs() const {
  std::uint64_t sum = 0;
  for (const TargetTally& each : targets) sum += each.inputs;
  return sum;
}

bool RunRecord::has_run_too_few_programs() const {
  return tally.programs > 0 && !shortfall_of_search(tally).empty();
}

bool RunRecord::has_sent_too_few_programs() const {
  return outside && !shortfall_of_search(*outside).empty();
}

bool FindingRecord::is_against(const std::string& implementation) const {
  return !finding.answers.empty() && finding.answers.back().reply &&
         finding.answers.back().machine == implementation;
}

std::string FindingRecord::input() const { return bytes ? *bytes : input_of(finding.program.root()); }

void FindingRecord::name_after(const std::string& cause) {
  constexpr std::size_t longest_stem = 60;
  constexpr std::size_t digits = 12;
  name = finding.failure.oracle.substr(0, longest_stem);
  std::ranges::replace_if(name, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '-');
  name.append("-").append(digest_of(cause), 0, digits);
  causes.insert(cause);
}

std::string cause_under(std::string_view subject, const std::string& cause) {
  return subject.empty() ? cause : std::string(subject) + ": " + cause;
}

std::string cause_against(std::string_view implementation, const Finding& finding) {
  const Failure* const broken = finding.broken_step();
  if (broken != nullptr && steps::is_step_oracle(broken->oracle)) {
    // A wrong answer is the graver finding, so it does not hide behind a broken step that was filed first.
    return cause_under(implementation, finding.failure.oracle + " at " + broken->snapshots.front().rule);
  }
  if (finding.needs.empty()) return cause_under(implementation, finding.failure.cause);
  return cause_under(implementation, fmt::format("needs {}", fmt::join(finding.needs.front(), " ")));
}

std::string replay_flags_of(const std::vector<std::string>& flags, const Failure& failure) {
  const std::string start = "lockstep replay file";
  return ReplayCommand{.flags = flags}.on("file", failure).substr(start.size());
}

}  // namespace lockstep::campaign
