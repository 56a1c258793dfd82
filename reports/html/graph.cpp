#include <algorithm>

#include <fmt/format.h>

#include "machines/catalogue.hpp"
#include "oracles/catalogue.hpp"
#include "reports/html/graph_layout.hpp"
#include "reports/html/sections.hpp"
#include "reports/page.hpp"
#include "reports/shown_answers.hpp"

// The graph is nested lists that the style sheet draws, so a screen reader gets the same structure.

namespace lockstep::html {
namespace {

/// The line in a catalogue about this name; nothing for a name that it does not list.
template <class Entry>
std::string summary_in(std::span<const Entry* const> catalogue, std::string_view name) {
  const auto entry = std::ranges::find(catalogue, name, &Entry::name);
  return entry == catalogue.end() ? "" : std::string((*entry)->summary);
}

class GraphDrawing {
 public:
  explicit GraphDrawing(const Report& report)
      : report_(report), outside_(report.outside ? report.outside->rows() : Tally{}) {}

  /// If `root` is the outside implementation, adds an edge from it to the reference machine, which judges it.
  GraphLayout::Node with_its_judge(GraphLayout::Node root) const {
    const Machine& judge = reference_machine();
    const auto counted = std::ranges::find(report_.tally.machines, judge.name, &Tally::OfMachine::name);
    const bool is_outside = !outside_.machines.empty() && root.machine->name == outside_.machines[0].name;
    if (is_outside && counted != report_.tally.machines.end()) {
      root.children.push_back({.machine = &*counted, .echo_of = judge.family});
      for (const Tally::OfOracle& oracle : outside_.oracles) root.children.back().edge.push_back(&oracle);
    }
    return root;
  }

  Markup label(const Tally::OfOracle& oracle) const {
    const std::string summary = summary_in(all_oracles(), oracle.name);
    return tag("p.oracle." + state_of(oracle), {{"title", summary, !summary.empty()}},
               {tag("span", oracle.name), " ", result_of(oracle)});
  }

  /// The node and its deepest descendants in a straight line, with the others as branches.
  Markup line_from(const GraphLayout::Node& start) const {
    Markup items;
    const GraphLayout::Node* node = &start;
    for (; !node->children.empty(); node = &node->children.back()) {
      Markup branches;
      for (const GraphLayout::Node& child : std::span(node->children).first(node->children.size() - 1)) {
        branches += tag("div.branch", {edge_to(child, {}), line_from(child)});
      }
      items += tag("li", {box(*node), edge_to(node->children.back(), branches)});
    }
    return tag("ol", {items, tag("li", box(*node))});
  }

 private:
  bool is_hunt() const { return report_.job == Report::Job::faults; }

  /// The index of the first finding that this oracle made or explains.
  std::optional<std::size_t> finding_of(const Tally::OfOracle& oracle) const {
    for (std::size_t i = 0; i < report_.findings.size(); ++i) {
      const Finding& finding = report_.findings[i];
      if (&oracle == outside_.oracles.data() && !accuses(finding, outside_.machines[0].name)) continue;
      if (finding.failure.oracle == oracle.name ||
          (finding.first_break && finding.first_break->oracle == oracle.name))
        return i;
    }
    return std::nullopt;
  }

  std::string state_of(const Tally::OfOracle& oracle) const {
    if (!is_hunt() && (oracle.failures > 0 || finding_of(oracle))) return "broke";
    return oracle.checks > 0 ? "held" : "idle";
  }

  Markup edge_to(const GraphLayout::Node& node, Markup content) const {
    std::string state = "idle";
    for (const Tally::OfOracle* oracle : node.edge) {
      content += label(*oracle);
      if (state == "idle" || state_of(*oracle) == "broke") state = state_of(*oracle);
    }
    return tag("div.edge." + state, content);
  }

  Markup result_of(const Tally::OfOracle& oracle) const {
    if (const std::optional<std::size_t> index = finding_of(oracle)) {
      const Failure* const broken = report_.findings[*index].broken_step();
      const bool has_step = broken != nullptr && broken->oracle == oracle.name;
      return tag("a", {{"href", "#" + finding_id(*index)}},
                 has_step ? fmt::format("broke at step {}, {}", with_commas(broken->snapshots.front().step),
                                        broken->snapshots.front().rule)
                          : "broke");
    }
    const auto caught = std::ranges::count_if(report_.hunts, [&](const Hunt& hunt) {
      return hunt.finding && hunt.finding->failure.oracle == oracle.name;
    });
    if (caught > 0) return tag("b", "caught " + count_of(static_cast<std::uint64_t>(caught), "fault"));
    if (oracle.failures > 0 && !is_hunt())
      return tag("b", "broke on " + count_of(oracle.failures, "program"));
    if (oracle.checks > 0) return tag("b", count_of(oracle.checks, "check"));
    return tag("b", oracle.programs == 0 ? "skipped" : "compared nothing");
  }

  Markup box(const GraphLayout::Node& node) const {
    const Tally::OfMachine& machine = *node.machine;
    const bool is_accused = std::ranges::any_of(
        report_.findings, [&](const Finding& finding) { return accuses(finding, machine.name); });
    const std::string runs = machine.programs == 0 ? "not run" : count_of(machine.programs, "program");
    const std::string summary = summary_in(all_machines(), machine.name);
    Markup content = tag("p", {{"title", summary, !summary.empty()}},
                         {tag("b", machine.name), " ",
                          tag("span", node.echo_of ? "see " + std::string(*node.echo_of) : runs)});
    for (const Tally::OfOracle* oracle : node.own_oracles) content += label(*oracle);
    return tag(node.echo_of            ? "div.machine.echo"
               : is_accused            ? "div.machine.accused"
               : machine.programs == 0 ? "div.machine.idle"
                                       : "div.machine",
               content);
  }

  const Report& report_;
  /// The outside implementation's own share of the counts.
  Tally outside_;
};

}  // namespace

Markup graph_section(const Report& report) {
  const GraphLayout layout = lay_out(report.tally);
  if (layout.families.empty()) return {};
  const GraphDrawing drawing(report);
  Markup across;
  for (const Tally::OfOracle* oracle : layout.across) across += drawing.label(*oracle);
  Markup families;
  for (const GraphLayout::Family& family : layout.families) {
    Markup trees = tag("h3", family.name);
    for (const GraphLayout::Node& root : family.roots)
      trees += drawing.line_from(drawing.with_its_judge(root));
    families += tag("div.family", trees);
  }
  return {tag("p.lead",
              "A line is a relation between two machines, and an invariant or a law stands inside its "
              "machine. The oracles across machines need no line."),
          across.empty() ? Markup() : tag("div.across", {tag("h3", "Across machines"), across}),
          tag("div.graph", families)};
}

}  // namespace lockstep::html
