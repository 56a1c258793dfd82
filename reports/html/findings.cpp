#include <algorithm>

#include <fmt/format.h>

#include "language/printer.hpp"
#include "machines/faults/fault.hpp"
#include "reports/finding_text.hpp"
#include "reports/finding_trace.hpp"
#include "reports/html/sections.hpp"
#include "reports/summary.hpp"
#include "support/terminal_text.hpp"

namespace lockstep::html {
namespace {

constexpr std::size_t findings_open = 3;
constexpr std::size_t longest_source = 20'000;
constexpr std::size_t longest_text = 2000;

/// The steppers of a page share a budget, so that it stays small however many there are.
std::size_t rows_for_each_of(std::size_t steppers) { return std::clamp<std::size_t>(400 / steppers, 3, 60); }

Markup answers(const Finding& finding) {
  Markup rows;
  for (const Camp& camp : camps_of(finding.answers)) {
    rows += tag("li", {tag("code", shortened(describe(*camp.answer), longest_text)), " ",
                       tag("span", "from " + camp.machines)});
  }
  if (rows.empty()) return {};
  return tag("div", {tag("h4", "Answers"), tag("ul.answers", rows)});
}

Markup finding_body(const Finding& finding, const Trace& trace, const std::string& command) {
  Markup body = tag("div.halves", {tag("div", {tag("h4", "Program"), program_text(finding.program),
                                               tag("p.note", provenance_of(finding))}),
                                   answers(finding)});
  body += {outside_evidence(finding), excerpt("What the fuzz target said as it died", finding.trace),
           stepper(trace)};
  if (!command.empty()) body += {tag("h4", "Reproduce"), tag("pre.command", command)};
  return body;
}

Markup disclosure(const std::string& id, bool is_open, const Markup& heading, const Markup& body) {
  return {tag("details.finding", {{"id", id}, {"open", "", is_open}}, {tag("summary", heading), body}), "\n"};
}

Markup found_fault(const Hunt& hunt, const Finding& finding, const std::string& id, std::size_t rows) {
  const Fault& fault = fault_named(hunt.fault);
  const Plan plan = plan_for(fault);
  std::string command =
      fmt::format("lockstep trace -e {} --fault {}", shell_word(print(finding.program.root())), hunt.fault);
  if (finding.failure.segment_size)
    command += fmt::format(" --segment-size {}", *finding.failure.segment_size);
  const std::string found =
      fmt::format("found by {} in {}, {}{}", finding.failure.oracle, count_of(hunt.programs, "program"),
                  duration(hunt.seconds), hunt.found_by_answers ? "" : "; answers alone miss it");
  return disclosure(id, false, {tag("h3", hunt.fault), " ", tag("span", found)},
                    {tag("p", {"The fault: ", fault.summary, "."}),
                     finding_body(finding, trace_of(finding, &plan, rows), command)});
}

}  // namespace

std::string finding_id(std::size_t index) { return fmt::format("finding-{}", index + 1); }

Markup program_text(const Program& program) {
  return tag("pre.program", shortened(pretty_print(program.root(), 56), longest_source));
}

Markup findings_section(const Report& report, const Plan* plan) {
  Markup all;
  for (std::size_t i = 0; i < report.findings.size(); ++i) {
    const Finding& finding = report.findings[i];
    Markup heading = tag("h3", headline_of(finding.failure));
    if (report.job == Report::Job::replay) heading += {" ", tag("span", finding.file)};
    const Plan likely = plan != nullptr ? *plan : likely_plan_of(finding);
    const Trace trace =
        trace_of(finding, &likely, rows_for_each_of(i < findings_open ? 1 : report.findings.size()));
    all +=
        disclosure(finding_id(i), i < findings_open, heading, finding_body(finding, trace, finding.command));
  }
  return all;
}

Markup faults_section(const Report& report) {
  Markup missed;
  Markup found;
  for (std::size_t i = 0; i < report.hunts.size(); ++i) {
    const Hunt& hunt = report.hunts[i];
    if (hunt.finding) {
      found += found_fault(hunt, *hunt.finding, finding_id(i), rows_for_each_of(report.hunts.size()));
    } else {
      missed += tag("p.problem.bad", {tag("b", hunt.fault), " was not found in ",
                                      count_of(hunt.programs, "program"), ", ", duration(hunt.seconds), "."});
    }
  }
  return {missed, found.empty() ? Markup() : tag("div.compact", found)};
}

}  // namespace lockstep::html
