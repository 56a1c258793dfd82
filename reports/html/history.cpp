#include <algorithm>

#include <fmt/format.h>

#include "reports/html/sections.hpp"
#include "reports/page.hpp"

namespace lockstep::html {
namespace {

constexpr int chart_width = 400;
constexpr int chart_height = 100;

using Figure = std::uint64_t HistoryPoint::*;

/// A staircase with at most one step for each unit of width, however long the campaign ran.
std::string path_of(const History& history, Figure figure, std::uint64_t top) {
  const double end = history.back().seconds;
  const auto x_of = [&](const HistoryPoint& point) {
    return end > 0 ? static_cast<int>(chart_width * point.seconds / end) : chart_width;
  };
  std::string path = fmt::format("M0 {}", chart_height);
  std::uint64_t drawn = 0;
  for (std::size_t i = 0; i < history.size(); ++i) {
    const std::uint64_t value = history[i].*figure;
    if (value == drawn || (i + 1 < history.size() && x_of(history[i + 1]) == x_of(history[i]))) continue;
    const double y = chart_height * (1 - static_cast<double>(value) / static_cast<double>(top));
    path += fmt::format("H{}V{:.1f}", x_of(history[i]), y);
    drawn = value;
  }
  return path + fmt::format("H{}", chart_width);
}

Markup chart(const History& history, std::string_view selector, std::string_view title, Figure figure) {
  const std::uint64_t top = std::ranges::max(history, {}, figure).*figure;
  const std::uint64_t now = history.back().*figure;
  const auto before_last_change = std::find_if(
      history.rbegin(), history.rend(), [&](const HistoryPoint& point) { return point.*figure != now; });
  const std::string since =
      now == 0 ? "none" : "last changed at " + duration(before_last_change.base()->seconds);
  const std::string path = path_of(history, figure, top);
  return tag(selector,
             {tag("figcaption", {title, " ", tag("b", with_commas(now)), " ", tag("span", since)}),
              tag("div.plot",
                  {tag("p.scale",
                       {tag("span", with_commas(top)), " ", tag("span", top < 10 ? "" : with_commas(top / 2)),
                        " ", tag("span", top > 0 ? "0" : "")}),
                   tag("svg",
                       {{"viewBox", fmt::format("0 0 {} {}", chart_width, chart_height)},
                        {"preserveAspectRatio", "none"},
                        {"height", std::to_string(chart_height)},
                        {"role", "img"},
                        {"aria-label", fmt::format("{} over time, from 0 to {}", title, with_commas(top))}},
                       {tag("path.grid",
                            {{"d", fmt::format("M0 0H{0}M0 {1}H{0}", chart_width, chart_height / 2)}}, {}),
                        tag("path.area", {{"d", path + fmt::format("V{}Z", chart_height)}}, {}),
                        tag("path.curve", {{"d", path}}, {})}),
                   tag("p.axis", {tag("span", "0"), " ", tag("span", duration(history.back().seconds))})})});
}

}  // namespace

Markup targets_table(std::span<const TargetTally> targets) {
  if (targets.empty()) return {};
  Markup rows;
  for (const TargetTally& target : targets) {
    Markup cells{tag("td", target.name), tag("td.number", duration(target.seconds))};
    for (const std::uint64_t count : {target.inputs, target.coverage, target.corpus})
      cells += tag("td.number", with_commas(count));
    rows += tag("tr", cells);
  }
  return tag("div.more", table("Fuzz targets", {"Target", ">Time", ">Inputs", ">Coverage", ">Corpus"}, rows));
}

Markup history_section(const History& history) {
  if (history.empty()) return {};
  return tag("div.charts", {chart(history, "figure", "Coverage", &HistoryPoint::coverage),
                            chart(history, history.back().findings > 0 ? "figure.bad" : "figure", "Findings",
                                  &HistoryPoint::findings),
                            chart(history, "figure", "Corpus", &HistoryPoint::corpus),
                            chart(history, "figure", "Programs", &HistoryPoint::programs)});
}

}  // namespace lockstep::html
