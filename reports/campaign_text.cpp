#include "reports/campaign_text.hpp"

#include <cmath>

namespace lockstep {
namespace {

constexpr std::size_t trace_lines_shown = 14;

Lines row_of_target(const TargetTally& target) {
  return {{target.name},
          {with_commas(static_cast<std::uint64_t>(std::llround(target.seconds)))},
          {with_commas(target.inputs)},
          {with_commas(target.coverage)},
          {with_commas(target.corpus)}};
}

}  // namespace

void add_targets(Page& page, std::span<const TargetTally> targets) {
  if (targets.empty()) return;
  std::vector<Lines> rows(1);
  for (const char* heading : {"target", "seconds", "inputs", "coverage", "corpus"})
    rows[0].emplace_back(heading, Ink::faint);
  TargetTally all{.name = "all"};
  for (const TargetTally& target : targets) {
    rows.push_back(row_of_target(target));
    all.seconds += target.seconds;
    all.inputs += target.inputs;
    all.coverage += target.coverage;
    all.corpus += target.corpus;
  }
  if (targets.size() > 1) rows.push_back(row_of_target(all));
  page.add_table(rows, "lrrrr");
  page.add();
}

void add_death_trace(Page& page, const Finding& finding) {
  std::string_view rest = finding.trace;
  if (rest.empty()) return;
  page.add(Line("Trace"));
  for (std::size_t lines = 0; lines < trace_lines_shown && !rest.empty(); ++lines) {
    const std::size_t length = std::min(rest.find('\n'), rest.size() - 1) + 1;
    page.add(Line(shortened(rest.substr(0, rest.find('\n')), page.width() - 2), Ink::faint), 2);
    rest.remove_prefix(length);
  }
  if (!rest.empty()) page.add(Line("… and the rest in the .txt file beside its input", Ink::faint), 2);
}

}  // namespace lockstep
