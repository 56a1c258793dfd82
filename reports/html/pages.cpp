#include <algorithm>

#include "reports/conclusion.hpp"
#include "reports/finding_text.hpp"
#include "reports/finding_trace.hpp"
#include "reports/html.hpp"
#include "reports/html/document.hpp"
#include "reports/html/sections.hpp"
#include "reports/summary.hpp"

namespace lockstep {
namespace html {
namespace {

constexpr std::size_t longest_problem = 4000;

std::string_view tone_of(Status status) {
  if (status == Status::passed) return "good";
  return status == Status::found || status == Status::bad_input ? "bad" : "warning";
}

Markup facts_of(const Report& report) {
  const Tally& tally = report.tally;
  const std::uint64_t checks = tally.checks();
  const auto machines = std::ranges::count_if(tally.machines, &Tally::OfMachine::programs);
  Markup facts{fact("Programs", with_commas(tally.programs)), fact("Machines", std::to_string(machines)),
               fact("Steps", with_commas(tally.steps)), fact("Checks", with_commas(checks)),
               fact("Time", duration(report.seconds))};
  if (report.seed) facts += fact("Seed", std::to_string(*report.seed));
  Markup problems;
  for (const std::string& problem : conclude(report).problems)
    problems += tag("p.problem.warning", shortened(problem, longest_problem));
  for (const std::string& remark : remarks_on(report))
    problems += tag("p.note", shortened(remark, longest_problem));
  return {problems, report.enumerated.empty() ? Markup() : tag("p.lead", report.enumerated),
          tag("dl.facts", facts)};
}

Verdict verdict_on(const Trace& trace) {
  if (trace.failure) return {"trace", "bad", "Failed", headline_of(*trace.failure)};
  if (!trace.is_decided()) return {"trace", "warning", "Undecided", "a machine did not finish"};
  if (!trace.relation.empty())
    return {"trace", "good", "Holds", trace.relation + ", for every pair compared"};
  return {"trace", "good", "Traced",
          trace.machines.front() + (trace.machines.size() > 1 ? " and " + trace.machines[1] : "")};
}

}  // namespace
}  // namespace html

std::string to_html(const Report& report, const Plan* plan) {
  using namespace html;
  Document page({name_of(report.job), tone_of(report.status()), verdict_word(report.status()),
                 result_in_words(report), facts_of(report)});
  page.add_section("findings", "Findings", findings_section(report, plan));
  page.add_section("faults", "Seeded faults", faults_section(report));
  page.add_section("cases", "Cases", cases_section(report));
  page.add_section("history", "Over time", {history_section(report.history), targets_table(report.targets)});
  page.add_section("outside", "Outside", outside_section(report));
  page.add_section("machines", "Machines", graph_section(report));
  page.add_section("outcomes", "Outcomes", outcomes_section(report.tally));
  page.add_section("rules", "Rules", rules_section(report.tally));
  return page.finish();
}

std::string to_html(const Trace& trace, const Program& program) {
  using namespace html;
  Markup answers;
  for (std::size_t i = 0; i < trace.outcomes.size(); ++i) {
    answers += tag("li", {tag("code", shortened(describe(trace.outcomes[i]), longest_problem)), " ",
                          tag("span", "from " + trace.machines[i])});
  }
  Document page(verdict_on(trace));
  page.add_section("program", "Program",
                   tag("div.halves", {program_text(program), tag("ul.answers", answers)}));
  // An invariant or a law may break at a step, or on a machine, that the rows do not end with.
  if (trace.failure && !ends_at_break(trace))
    page.add_section("break", "The break",
                     stepper(trace_of({.program = program, .failure = *trace.failure}, nullptr, 1)));
  page.add_section("steps", "Steps", stepper(trace));
  return page.finish();
}

}  // namespace lockstep
