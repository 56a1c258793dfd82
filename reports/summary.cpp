#include "reports/summary.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "reports/page.hpp"

namespace lockstep {

std::string_view name_of(Report::Job job) {
  switch (job) {
    case Report::Job::check: return "check";
    case Report::Job::replay: return "replay";
    case Report::Job::shrink: return "shrink";
    case Report::Job::faults: return "faults";
    case Report::Job::campaign: return "campaign";
  }
  no_other_case();
}

std::string_view verdict_word(Status status) {
  switch (status) {
    case Status::passed: return "Passed";
    case Status::interrupted: return "Interrupted";
    case Status::not_done: return "Incomplete";
    case Status::found:
    case Status::bad_input: return "Failed";
  }
  no_other_case();
}

std::string result_in_words(const Report& report) {
  if (report.job == Report::Job::replay) {
    const std::size_t passed = report.count_cases(Status::passed);
    const std::size_t unchecked = report.count_cases(Status::not_done);
    std::string words = fmt::format("{} passed, {} failed", passed, report.cases.size() - passed - unchecked);
    if (unchecked > 0) words += fmt::format(", {} unchecked", unchecked);
    if (report.outside && report.count_cases_not_sent() > 0) {
      words +=
          fmt::format(" ({} of them not sent to {})", report.count_cases_not_sent(), report.outside->name);
    }
    return words;
  }
  if (report.job == Report::Job::faults) {
    const auto found =
        std::ranges::count_if(report.hunts, [](const Hunt& hunt) { return hunt.finding.has_value(); });
    return fmt::format("{} of {} found, {} by answers alone", found, count_of(report.hunts.size(), "fault"),
                       std::ranges::count_if(report.hunts, &Hunt::found_by_answers));
  }
  return (report.findings.empty() ? "no finding" : count_of(report.findings.size(), "finding")) + " in " +
         count_of(report.tally.programs, "program");
}

std::string provenance_of(const Finding& finding) {
  std::string words = fmt::format("size {}", finding.program.size());
  if (finding.original_size != finding.program.size())
    words += fmt::format(", shrunk from {}", finding.original_size);
  if (finding.origin != finding.file) words += "; " + finding.origin;
  if (finding.failure.segment_size) words += fmt::format("; segment size {}", *finding.failure.segment_size);
  if (finding.occurrences > 1)
    words += fmt::format("; {} failed this way", count_of(finding.occurrences, "program"));
  return words;
}

std::vector<Camp> camps_of(const std::vector<Answer>& answers) {
  std::vector<Camp> camps;
  for (const Answer& answer : answers) {
    auto camp = std::ranges::find_if(camps, [&](const Camp& known) {
      return !answer.reply && !known.answer->reply && known.answer->outcome == answer.outcome;
    });
    if (camp == camps.end()) camp = camps.insert(camp, {&answer, "", 0});
    camp->machines.append(camp->count++ == 0 ? "" : ", ").append(answer.machine);
  }
  std::ranges::stable_sort(camps, {}, &Camp::count);
  return camps;
}

std::string memory_in_words(const Growth& growth) {
  if (growth.failure) return shortened(describe(*growth.failure), 40);
  return growth.leaks() ? "LEAKS" : "steady";
}

double percent_of(std::uint64_t part, std::uint64_t whole) {
  return whole == 0 ? 0 : 100.0 * static_cast<double>(part) / static_cast<double>(whole);
}

}  // namespace lockstep
