#include <algorithm>

#include "reports/html/sections.hpp"
#include "reports/page.hpp"

namespace lockstep::html {
namespace {

constexpr std::size_t longest_detail = 600;

Markup what_became_of(const CaseResult& result, const Report& report) {
  if (result.status == Status::bad_input) return tag("b.bad", "unreadable");
  if (result.is_skipped()) return tag("b", "skipped");
  if (result.is_known) return tag("b", "known");
  if (result.status == Status::not_done || result.status == Status::interrupted)
    return tag("b.warning", "unchecked");
  const auto finding = std::ranges::find(report.findings, result.file, &Finding::file);
  const auto index = static_cast<std::size_t>(finding - report.findings.begin());
  return tag("a.bad", {{"href", "#" + finding_id(index), finding != report.findings.end()}},
             tag("b", "failed"));
}

}  // namespace

Markup cases_section(const Report& report) {
  Markup failed;
  Markup passed;
  std::uint64_t count = 0;
  for (const CaseResult& result : report.cases) {
    const Markup file = tag("td.file", result.file);
    if (result.status == Status::passed && !result.is_skipped() && !result.is_known) {
      ++count;
      passed += tag("tr", {file, tag("td.number", duration(result.seconds))});
    } else {
      failed += tag("tr", {file, tag("td", what_became_of(result, report)),
                           tag("td", tag("pre", shortened(result.detail, longest_detail)))});
    }
  }
  Markup all;
  if (!failed.empty()) all += table("Cases that did not pass", {"File", "Result", "Why"}, failed);
  if (!passed.empty()) {
    all += tag("details.more", {tag("summary", count_of(count, "case") + " passed"),
                                table("Cases that passed", {"File", ">Time"}, passed)});
  }
  return all;
}

}  // namespace lockstep::html
