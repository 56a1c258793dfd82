#include <algorithm>

#include <fmt/format.h>

#include "language/printer.hpp"
#include "machines/faults/fault.hpp"
#include "reports/finding_text.hpp"
#include "reports/finding_trace.hpp"
#include "reports/html/sections.hpp"
#include "reports/shown_answers.hpp"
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
  for (const ShownAnswer& answer : shown_answers(finding, longest_text)) {
    const std::size_t place = std::min(answer.parts_at, answer.text.size());
    const std::string rest = answer.text.substr(place);
    const Markup text{answer.text.substr(0, place),
                      rest.empty() ? Markup() : tag(answer.is_wrong ? "mark" : "u", rest)};
    rows += tag("li", {tag("b", answer.label), " ", tag(answer.is_wrong ? "code.bad" : "code", text), " ",
                       answer.machines.empty() ? Markup() : tag("span", "from " + answer.machines)});
  }
  if (rows.empty()) return {};
  return tag("div", {tag("h4", "Answers"), tag("ul.answers", rows)});
}

Markup command_to_copy(const std::string& command) {
  return tag("div.copyable",
             {tag("pre.command", command), tag("button.copy", {{"type", "button"}, {"hidden", ""}}, "Copy")});
}

Markup finding_body(const Finding& finding, const Trace& trace, const std::string& command) {
  Markup body =
      tag("div.halves",
          {tag("div", {tag("h4", "Program"), program_text(finding.program),
                       tag("p.summary", summary_of(finding)), tag("p.note", provenance_of(finding))}),
           answers(finding)});
  body += {outside_evidence(finding), excerpt("What the fuzz target said as it died", finding.trace),
           stepper(trace, &finding)};
  if (!command.empty()) body += {tag("h4", "Reproduce"), command_to_copy(command)};
  if (!finding.file.empty()) body += tag("p.note", {"It is saved as ", tag("span.file", finding.file), "."});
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
    if (finding.origin == finding.file) heading += {" ", tag("span", finding.file)};
    const Plan likely = plan != nullptr ? *plan : likely_plan_of(finding);
    // One machine alone takes less room, and its whole run is worth seeing.
    const bool is_outside = !finding.answers.empty() && finding.answers.back().reply;
    const Trace trace =
        trace_of(finding, &likely,
                 (is_outside ? 4 : 1) * rows_for_each_of(i < findings_open ? 1 : report.findings.size()));
    const std::string& command =
        finding.command_anywhere.empty() ? finding.command : finding.command_anywhere;
    all += disclosure(finding_id(i), i < findings_open, heading, finding_body(finding, trace, command));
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
