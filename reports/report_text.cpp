#include <algorithm>

#include <fmt/format.h>

#include "language/printer.hpp"
#include "reports/campaign_text.hpp"
#include "reports/finding_text.hpp"
#include "reports/outside_text.hpp"
#include "reports/summary.hpp"
#include "reports/text.hpp"

namespace lockstep {
namespace {

/// A replay shows this many findings in full, and the rest by a line each.
constexpr std::size_t findings_in_full = 3;

void add_row(Page& page, std::string_view label, std::string_view words) {
  if (!words.empty()) page.add_paragraph(Line(label, Ink::faint).pad_to(13), words);
}

void add_rule_coverage(Page& page, const Tally& tally, const std::optional<OutsideTally>& outside) {
  constexpr std::size_t silent_rules_named = 12;
  std::size_t machines = 0;
  std::size_t rules = 0;
  std::vector<std::string> silent;
  std::string idle;
  for (const Tally::OfMachine& machine : tally.machines) {
    if (machine.programs == 0) {
      idle.append(idle.empty() ? "" : ", ").append(machine.name);
      continue;
    }
    ++machines;
    rules += machine.rules.size();
    // An outside machine's rules are what its user wants to hear of, so they come first.
    auto place = outside && machine.name == outside->name ? silent.begin() : silent.end();
    for (const Tally::Rule& rule : machine.rules) {
      if (rule.count == 0) place = silent.insert(place, machine.name + "/" + rule.name) + 1;
    }
  }
  add_row(page, "Machines",
          fmt::format("{}, taking {}; {} of their {} rules fired", machines, count_of(tally.steps, "step"),
                      rules - silent.size(), rules));
  add_row(page, "Never ran", idle);
  add_row(page, "Never fired", first_few_of(silent, silent_rules_named));
}

void add_oracles(Page& page, const Tally& tally) {
  std::vector<Lines> rows{{{"oracle", Ink::faint}, {"programs", Ink::faint}, {"checks", Ink::faint}}};
  std::string skipped;
  for (const Tally::OfOracle& oracle : tally.oracles) {
    if (oracle.programs == 0) {
      skipped.append(skipped.empty() ? "" : ", ").append(oracle.name);
    } else {
      rows.push_back({{oracle.name},
                      {with_commas(oracle.programs)},
                      {with_commas(oracle.checks), oracle.checks == 0 ? Ink::bad : Ink::plain}});
    }
  }
  page.add_table(rows, "lrr");
  page.add();
  add_row(page, "Skipped", skipped);
}

void add_tally(Page& page, const Report& report) {
  const Tally& tally = report.tally;
  add_oracles(page, tally);
  add_row(page, "Programs",
          fmt::format(
              "{} with {}: {:.1f}% values, {:.1f}% errors, {:.1f}% undecided", with_commas(tally.programs),
              count_of(tally.nodes, "node"), percent_of(tally.outcomes[0], tally.programs),
              percent_of(tally.outcomes[1], tally.programs), percent_of(tally.outcomes[2], tally.programs)));
  add_rule_coverage(page, tally, report.outside);
  page.add();
}

void add_cases(Page& page, const Report& report) {
  for (const CaseResult& result : report.cases) {
    if (result.status == Status::found)
      page.add(Line("failed     ", Ink::bad).add(result.file + ": " + shortened(result.detail, 200)));
    if (result.is_known) page.add(Line("known      ", Ink::faint).add(result.file));
    if (result.is_skipped())
      page.add(Line("skipped    ", Ink::faint).add(result.file + ": " + shortened(result.detail, 200)));
    if (result.status == Status::not_done || result.status == Status::interrupted)
      page.add(Line("unchecked  ", Ink::warning).add(result.file + ": " + shortened(result.detail, 200)));
    if (result.status == Status::bad_input) page.add(Line("unreadable ", Ink::bad).add(result.file));
  }
}

void add_remarks(Page& page, const Report& report) {
  for (const std::string& remark : remarks_on(report)) page.add_paragraph({}, remark);
}

void add_hunts(Page& page, const std::vector<Hunt>& hunts) {
  std::vector<Lines> rows(1);
  for (const char* heading : {"fault", "seconds", "programs", "answers", "size", "witness"})
    rows[0].emplace_back(heading, Ink::faint);
  for (const Hunt& hunt : hunts) {
    const std::optional<Finding>& finding = hunt.finding;
    rows.push_back({{hunt.fault},
                    {fmt::format("{:.3f}", hunt.seconds)},
                    {with_commas(hunt.programs)},
                    hunt.found_by_answers ? Line("find it") : Line("miss it", Ink::warning),
                    {finding ? std::to_string(finding->program.size()) : ""},
                    finding ? Line(print(finding->program.root())) : Line("NOT FOUND", Ink::bad)});
  }
  page.add_table(rows, "lrrlrl");
  page.add();
}

Line verdict_of(const Report& report) {
  switch (report.status()) {
    case Status::passed: return {"PASSED", Ink::good};
    case Status::interrupted: return {"INTERRUPTED", Ink::warning};
    case Status::not_done: return {"INCOMPLETE", Ink::warning};
    case Status::found:
    case Status::bad_input: return {"FAILED", Ink::bad};
  }
  no_other_case();
}

std::string totals_of(const Report& report) {
  const bool is_list = report.job == Report::Job::replay || report.job == Report::Job::faults;
  const std::string seed = report.seed ? fmt::format(", seed {}", *report.seed) : "";
  return fmt::format("{}, {}{:.2f} s{}", result_in_words(report), is_list ? "in " : "", report.seconds, seed);
}

}  // namespace

std::string to_text(const Report& report, TextStyle style) {
  Page page(style);
  const auto of_cases = report.count_cases(Status::found);
  const std::size_t shown = report.findings.size() - (of_cases - std::min(of_cases, findings_in_full));
  for (const Finding& finding : std::span(report.findings).first(shown)) add_finding(page, finding);
  if (report.job == Report::Job::shrink) {
    add_remarks(page, report);
    return page.text();
  }
  if (report.job == Report::Job::faults) add_hunts(page, report.hunts);
  const bool is_space_alone = !report.growth.empty() && !report.outside;
  if (report.is_search() && report.findings.empty() && !is_space_alone) add_tally(page, report);
  add_targets(page, report.targets);
  if (!report.enumerated.empty()) {
    page.add_text(report.enumerated);
    page.add();
  }
  add_growth_table(page, report.growth);
  if (report.outside) add_outside_tally(page, *report.outside);
  add_cases(page, report);
  add_remarks(page, report);
  page.add(verdict_of(report).add("  " + totals_of(report)));
  return page.text();
}

}  // namespace lockstep
