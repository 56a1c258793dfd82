#include "lockstep/reports/finding_text.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "lockstep/language/printer.hpp"
#include "lockstep/reports/configurations_text.hpp"
#include "lockstep/reports/outside_text.hpp"

namespace lockstep {
namespace {

constexpr std::size_t longest_answer = 200;
constexpr std::size_t longest_program = 4000;

struct Party {
  const Answer* answer;
  std::string machines;
  std::size_t count;
};

/// Machines that answered alike share a line, the smallest party first.
std::vector<Party> parties_of(const std::vector<Answer>& answers) {
  std::vector<Party> parties;
  for (const Answer& answer : answers) {
    auto party = std::ranges::find_if(parties, [&](const Party& known) {
      return !answer.reply && known.answer->outcome == answer.outcome;
    });
    if (party == parties.end()) party = parties.insert(party, {&answer, "", 0});
    party->machines.append(party->count++ == 0 ? "" : ", ").append(answer.machine);
  }
  std::ranges::stable_sort(parties, {}, &Party::count);
  return parties;
}

void add_answers(Page& page, const std::vector<Answer>& answers) {
  const std::vector<Party> parties = parties_of(answers);
  Lines labels;
  std::size_t widest = 0;
  for (const Party& party : parties) {
    labels.emplace_back(shortened(describe(*party.answer), longest_answer), Ink::strong);
    widest = std::max(widest, labels.back().width());
  }
  if (parties.empty()) return;
  page.add(Line("Answers"));
  for (std::size_t i = 0; i < parties.size(); ++i) {
    if (widest > page.width() / 2) page.add(std::exchange(labels[i], Line("  ")), 2);
    page.add_paragraph(labels[i].pad_to(widest > page.width() / 2 ? 0 : widest).add("  from ", Ink::faint),
                       parties[i].machines, 2);
  }
}

std::string history_of(const Finding& finding) {
  std::string history = fmt::format("size {}", finding.program.size());
  if (finding.original_size != finding.program.size())
    history += fmt::format(", shrunk from {}", finding.original_size);
  if (finding.origin != finding.file) history += "; " + finding.origin;
  if (finding.failure.segment_size)
    history += fmt::format("; segment size {}", *finding.failure.segment_size);
  if (finding.occurrences > 1)
    history += fmt::format("; {} failed this way", count_of(finding.occurrences, "program"));
  return history;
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
  const std::span<const Moment> moments = broken->moments;
  page.add();
  page.add(Line(broken->oracle, Ink::strong).add(" first breaks here: " + broken->cause));
  add_side_by_side(page, moments.first(1), moments.subspan(1), moments.size() > 1, 2);
}

void add_finding(Page& page, const Finding& finding) {
  page.add(Line("FINDING", Ink::bad).add("  " + headline_of(finding.failure)));
  page.add();
  page.add_text(shortened(pretty_print(finding.program.root(), page.width() - 4), longest_program), 2,
                Ink::strong);
  page.add(Line(history_of(finding), Ink::faint), 2);
  page.add();
  add_answers(page, finding.answers);
  add_outside_evidence(page, finding);
  add_broken_step(page, finding);
  page.add();
  if (finding.file.empty()) return;
  page.add(Line("File       ").add(finding.file));
  page.add(Line("Reproduce  ").add(finding.command, Ink::strong));
  page.add();
}

}  // namespace lockstep
