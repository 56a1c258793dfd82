#include <algorithm>

#include <fmt/format.h>

#include "reports/html/sections.hpp"
#include "reports/page.hpp"
#include "reports/summary.hpp"

namespace lockstep::html {
namespace {

// Bars are SVG because the page's policy forbids style attributes.
Markup segment(std::string_view kind, double from, double percent) {
  return tag(
      "rect." + std::string(kind),
      {{"x", fmt::format("{:.1f}%", from)}, {"width", fmt::format("{:.1f}%", percent)}, {"height", "100%"}},
      {});
}

Markup bar(const Markup& segments) {
  return tag("svg.bar", {{"width", "120"}, {"height", "8"}, {"aria-hidden", "true"}}, segments);
}

std::size_t fired_in(const Tally::OfMachine& machine) {
  return static_cast<std::size_t>(std::ranges::count_if(machine.rules, &Tally::Rule::count));
}

Markup rules_of(const Tally::OfMachine& machine) {
  Markup silent;
  Markup counts;
  for (const Tally::Rule& rule : machine.rules) {
    if (rule.count == 0) silent += {" ", tag("code", rule.name)};
    counts += tag(rule.count == 0 ? "li.warning" : "li",
                  {rule.name, " ", tag("span", rule.count == 0 ? "never" : with_commas(rule.count))});
  }
  const double fired = percent_of(fired_in(machine), machine.rules.size());
  Markup summary{tag("b", machine.name), " ",
                 bar({segment("value", 0, fired), segment("silent", fired, 100 - fired)}), " ",
                 tag("span.number", fmt::format("{} of {}", fired_in(machine), machine.rules.size()))};
  if (!silent.empty()) summary += {" ", tag("span.silent", {"Never fired:", silent})};
  const std::string runs = fmt::format("{}, {:.1f}% undecided", count_of(machine.programs, "program"),
                                       percent_of(machine.undecided, machine.programs));
  return tag("details", {tag("summary", summary), tag("p.note", runs), tag("ul", counts)});
}

}  // namespace

Markup outcomes_section(const Tally& tally) {
  if (tally.programs == 0) return {};
  constexpr std::string_view labels[] = {"gave a value", "ended in an error", "undecided"};
  Markup segments;
  Markup legend;
  double from = 0;
  for (std::size_t i = 0; i < tally.outcomes.size(); ++i) {
    const std::string kind(name_of(static_cast<Ending>(i)));
    const double share = percent_of(tally.outcomes[i], tally.programs);
    segments += segment(kind, from, share);
    legend += tag("li." + kind, {tag("b", fmt::format("{:.1f}%", share)), " ", labels[i], " ",
                                 tag("span", "(" + with_commas(tally.outcomes[i]) + ")")});
    from += share;
  }
  return tag("div.outcomes", {bar(segments), tag("ul", legend),
                              tag("p.note", "A program is undecided if no machine decided it.")});
}

Markup rules_section(const Tally& tally) {
  Markup with_gaps;
  Markup complete;
  std::size_t rules = 0;
  std::size_t fired = 0;
  for (const Tally::OfMachine& machine : tally.machines) {
    if (machine.programs == 0 || machine.rules.empty()) continue;
    rules += machine.rules.size();
    fired += fired_in(machine);
    (fired_in(machine) < machine.rules.size() ? with_gaps : complete) += rules_of(machine);
  }
  if (rules == 0) return {};
  const std::string lead =
      fired == rules ? fmt::format("All {} rules of the machines that ran have fired.", with_commas(rules))
                     : fmt::format("{} of {} rules fired. One that never fired was not tested.",
                                   with_commas(fired), with_commas(rules));
  return {tag("p.lead", lead), tag("div.rules", {with_gaps, complete})};
}

}  // namespace lockstep::html
