#include "reports/finding_text.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "language/printer.hpp"
#include "reports/campaign_text.hpp"
#include "reports/configurations_text.hpp"
#include "reports/outside_text.hpp"
#include "reports/summary.hpp"

namespace lockstep {
namespace {

constexpr std::size_t longest_answer = 200;
constexpr std::size_t longest_program = 4000;

void add_answers(Page& page, const std::vector<Answer>& answers) {
  constexpr std::size_t most_names = 12;
  std::vector<Camp> camps = camps_of(answers);
  if (!camps.empty() && camps.back().count > most_names) {
    camps.back().machines =
        (camps.size() == 1 ? "all " : "the other ") + count_of(camps.back().count, "machine");
  }
  Lines labels;
  std::size_t widest = 0;
  for (const Camp& camp : camps) {
    labels.emplace_back(shortened(describe(*camp.answer), longest_answer), Ink::strong);
    widest = std::max(widest, labels.back().width());
  }
  if (camps.empty()) return;
  page.add(Line("Answers"));
  for (std::size_t i = 0; i < camps.size(); ++i) {
    if (widest > page.width() / 2) page.add(std::exchange(labels[i], Line("  ")), 2);
    page.add_paragraph(labels[i].pad_to(widest > page.width() / 2 ? 0 : widest).add("  from ", Ink::faint),
                       camps[i].machines, 2);
  }
}

}  // namespace

std::string headline_of(const Failure& failure) {
  const std::vector<std::string>& machines = failure.machines;
  std::string on = count_of(machines.size(), "machine");
  if (machines.size() == 1) on = machines[0];
  if (machines.size() == 2) on = machines[0] + " and " + machines[1];
  return fmt::format("{}, on {}: {}", failure.oracle, on, shortened(failure.cause, 2 * longest_answer));
}

void add_broken_step(Page& page, const Finding& finding) {
  const Failure* const broken = finding.broken_step();
  if (broken == nullptr) return;
  const std::span<const StepSnapshot> snapshots = broken->snapshots;
  page.add();
  page.add(Line(broken->oracle, Ink::strong).add(" first breaks here: " + broken->cause));
  add_side_by_side(page, snapshots.first(1), snapshots.subspan(1), snapshots.size() > 1, 2);
}

void add_finding(Page& page, const Finding& finding) {
  page.add(Line("FINDING", Ink::bad).add("  " + headline_of(finding.failure)));
  page.add();
  page.add_text(shortened(pretty_print(finding.program.root(), page.width() - 4), longest_program), 2,
                Ink::strong);
  page.add(Line(provenance_of(finding), Ink::faint), 2);
  page.add();
  add_answers(page, finding.answers);
  add_outside_evidence(page, finding);
  add_death_trace(page, finding);
  add_broken_step(page, finding);
  page.add();
  if (finding.file.empty()) return;
  page.add(Line("File       ").add(finding.file));
  page.add(Line("Reproduce  ").add(finding.command, Ink::strong));
  page.add();
}

}  // namespace lockstep
