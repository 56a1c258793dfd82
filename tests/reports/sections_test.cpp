#include "reports/html/sections.hpp"

#include <map>

#include "machines/catalogue.hpp"
#include "oracles/catalogue.hpp"
#include "reports/html.hpp"
#include "reports/html/graph_layout.hpp"
#include "tests/reports/samples.hpp"

namespace lockstep::testing {
namespace {

using Catch::Contains;

/// How often each machine and oracle is drawn.
void count_drawn(const html::GraphLayout::Node& node, std::string_view family,
                 std::map<std::string, int>& drawn) {
  if (!node.echo_of) {
    ++drawn["machine " + node.machine->name];
    CHECK(family == (node.machine->name == "mine" ? "outside" : machine_named(node.machine->name).family));
  }
  for (const Tally::OfOracle* oracle : node.own_oracles) ++drawn[oracle->name];
  for (const html::GraphLayout::Node& child : node.children) {
    const std::array<std::string_view, 2> ends{node.machine->name, child.machine->name};
    CHECK_FALSE(child.edge.empty());
    for (const Tally::OfOracle* oracle : child.edge) {
      ++drawn[oracle->name];
      CHECK(std::ranges::is_permutation(oracle_named(oracle->name).machines, ends));
    }
    count_drawn(child, family, drawn);
  }
}

}  // namespace

TEST_CASE("The graph has every machine and oracle once, each edge between its own machines", "[reports]") {
  Tally tally = passing_sample().report.tally;
  tally.machines.push_back({.name = "mine"});
  tally.oracles.push_back({.name = "unlisted"});
  const html::GraphLayout layout = html::lay_out(tally);
  std::map<std::string, int> drawn;
  for (const Tally::OfOracle* oracle : layout.across) ++drawn[oracle->name];
  for (const html::GraphLayout::Family& family : layout.families) {
    for (const html::GraphLayout::Node& root : family.roots) count_drawn(root, family.name, drawn);
  }
  std::map<std::string, int> expected;
  for (const Tally::OfMachine& machine : tally.machines) expected["machine " + machine.name] = 1;
  for (const Tally::OfOracle& oracle : tally.oracles) expected[oracle.name] = 1;
  CHECK(drawn == expected);
}

TEST_CASE("An edge says how many checks it passed, or where it broke", "[reports]") {
  Report report = broken_sample().report;
  CHECK_THAT(html::graph_section(report).source(),
             Contains("env~subst</span> <a href=\"#finding-1\">broke at step 7, resume</a>"));
  report = passing_sample().report;
  std::ranges::find(report.tally.oracles, "vm~env", &Tally::OfOracle::name)->checks = 12'345;
  CHECK_THAT(html::graph_section(report).source(),
             Contains("vm~env</span> <b>12,345 checks") && !Contains("broke"));
}

TEST_CASE("Rules that never fired are named, and those of a machine that never ran are not", "[reports]") {
  const Tally tally{.programs = 8,
                    .outcomes = {5, 2, 1},
                    .machines = {{"a", 8, 0, {{"busy", 3}, {"lazy", 0}}}, {"b", 0, 0, {{"absent", 0}}}}};
  CHECK_THAT(html::rules_section(tally).source(), Contains("1 of 2 rules fired") &&
                                                      Contains("Never fired: <code>lazy</code><") &&
                                                      !Contains("absent"));
  CHECK_THAT(html::outcomes_section(tally).source(), Contains("62.5%</b> gave a value") &&
                                                         Contains("25.0%</b> ended") &&
                                                         Contains("12.5%</b> undecided"));
}

TEST_CASE("A campaign's page has its history, its targets and the last words of one that died", "[reports]") {
  Report report{.job = Report::Job::campaign};
  report.history = {{10, 100, 50, 5, 1}};
  report.targets = {{.name = "reader", .inputs = 12'345}};
  report.findings.push_back(
      {.program = parse_program("1"), .failure = {.oracle = "crash"}, .trace = "#0 in <main>"});
  CHECK_THAT(to_html(report),
             Contains("Coverage <b>50") && Contains("12,345") && Contains("#0 in &lt;main&gt;"));
}

TEST_CASE("A campaign's charts keep their steps, and stay small however long it ran", "[reports]") {
  const std::string brief =
      html::history_section({{10, 100, 50, 5, 0}, {20, 200, 100, 9, 1}, {40, 400, 100, 9, 1}}).source();
  CHECK_THAT(brief, Contains("Coverage <b>100</b> <span>last changed at 20.00 s") &&
                        Contains("\"M0 100H100V50.0H200V0.0H400\""));
  CHECK_THAT(html::history_section({{}}).source(), !Contains("nan") && !Contains("inf"));

  History history;
  for (std::uint64_t i = 0; i < 100'000; ++i)
    history.push_back({static_cast<double>(i), i, i, i, i / 50'000});
  CHECK(html::history_section(history).source().size() < 30'000);
}

}  // namespace lockstep::testing
