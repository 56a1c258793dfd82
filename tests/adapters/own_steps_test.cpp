#include "tests/adapters/own_steps.hpp"

#include "tests/cli/json_output.hpp"
#include "tests/helpers/skip.hpp"

namespace lockstep::testing::own_steps {
namespace {

using Catch::Contains;
using nlohmann::json;

json checked_by(const Workspace& workspace, const std::string& adapter, int status,
                std::vector<std::string> flags = {}) {
  flags.insert(flags.begin(),
               {"check", "--against", adapter, "--seed", "1", "--count", "200", "--jobs", "1"});
  return json_from(workspace, flags, status);
}

void require_every_rule_fired(const json& report, std::size_t rules) {
  const json& machine = report.at("machines").back();
  CHECK(machine.at("rules").size() == rules);
  for (const json& count : machine.at("rules")) CHECK(count > 0);
  CHECK(report.at("against").at("agreed") == report.at("programs"));
}

struct Fault {
  /// The gravest thing that it changes.
  enum class Shows : std::uint8_t { in_answers, in_meanings, in_reductions };

  const char* rule;
  Shows shows;
  std::vector<Change> changes;
};

using enum Fault::Shows;

const std::vector<Fault> faults{
    {"resume", in_answers, {mend, {"captured, [*beyond, frames])", "[*frames, *captured], beyond)"}}},
    {"resume", in_answers, {mend, {"captured, [*beyond, frames])", "captured, beyond)"}}},
    {"shift", in_answers, {mend, {"Captured(frames)}", "Captured(frames[::-1])}"}}},
    {"shift", in_answers, {mend, {"Captured(frames)}, []", "Captured(frames)}, frames"}}},
    {"reset", in_answers, {mend, {"env, [], [*beyond, frames])", "env, frames, beyond)"}}},
    {"primitive", in_answers, {mend, {"m - n", "n - m"}}},
    {"call", in_answers, {mend, {"{**scope, x: value}", "{x: value, **scope}"}}},
    // Two slips that cancel: `enter` swaps + and -, and `primitive` swaps them back.
    {"enter",
     in_meanings,
     {mend,
      {"Frame(focus[:1], [], rest, env)",
       "Frame([{'+': '-', '-': '+'}.get(focus[0], focus[0])], [], rest, env)"},
      {"PRIMITIVES[name](*done)", "PRIMITIVES[{'+': '-', '-': '+'}.get(name, name)](*done)"}}},
    {"shift", in_reductions, {}},
    {"resume", in_reductions, {mend, {"captured, [*beyond, frames])", "captured, [*beyond, frames, []])"}}},
    {"leave",
     in_reductions,
     {mend,
      {"beyond[-1], beyond[:-1])",
       "[*beyond[-1], Frame(['+'], [0], [], {})] if isinstance(focus, int) else beyond[-1], beyond[:-1])"}}},
};

TEST_CASE("the example of steps passes once it is mended, with every rule fired", "[adapters][steps]") {
  if (skips_without({"python3"})) return;
  const Workspace workspace;
  const json report = checked_by(workspace, machine_with(workspace, {mend}), 0);
  require_every_rule_fired(report, 11);
  const json& steps = report.at("against").at("steps");
  CHECK(steps.at("states") > 10'000);
  for (const json& oracle : steps.at("oracles")) CHECK(oracle.at("checks") == steps.at("taken"));
}

TEST_CASE("an outside machine's rule that never fires is named first", "[adapters][steps]") {
  if (skips_without({"python3"})) return;
  const Workspace workspace;
  const std::string adapter = machine_with(workspace, {mend}, by_reductions + "rules = ['idle']");
  CHECK_THAT(workspace.lockstep({"check", "--against", adapter, "--seed", "1", "--count", "10"}).out,
             Contains("Never fired  my-cek/idle, "));
}

TEST_CASE("each fault of an outside machine is pinned to its rule", "[adapters][steps]") {
  if (skips_without({"python3"})) return;
  const Fault& fault = faults[GENERATE(range(std::size_t{0}, faults.size()))];
  INFO(fault.rule << ": " << (fault.changes.empty() ? "" : fault.changes.back().to));
  const Workspace workspace;
  const std::string adapter = machine_with(workspace, fault.changes);
  const json finding = checked_by(workspace, adapter, 1).at("findings").at(0);
  const json& configuration = finding.at("broken_step").at("configurations").at(0);
  CHECK(configuration.at("machine") == "my-cek");
  CHECK(configuration.at("rule") == fault.rule);
  CHECK(finding.at("size") <= 10);
  CHECK(workspace.shell(finding.at("command")).status == 1);
  if (fault.shows == in_answers) return;
  checked_by(workspace, adapter, 0, {"--oracles", "answers"});
  checked_by(workspace, adapter, fault.shows == in_meanings ? 1 : 0, {"--oracles", "steps-meaning"});
}

TEST_CASE("a wrong answer comes with the first step that broke", "[adapters][steps]") {
  if (skips_without({"python3"})) return;
  const Workspace workspace;
  const std::string adapter = machine_with(workspace, {mend, {"m - n", "n - m"}}, by_meaning);
  const std::string program = "(add1 (reset (- 5 (shift k (k 1)))))";
  for (const char* command : {"run", "shrink"}) {
    const json finding =
        json_from(workspace, {command, "-e", program, "--against", adapter}, 1).at("findings").at(0);
    CHECK(finding.at("oracle") == "answers");
    CHECK(finding.at("broken_step").at("oracle") == "steps-meaning");
    CHECK(finding.at("broken_step").at("configurations").at(0).at("rule") == "primitive");
  }
  const json trace =
      json_from(workspace, {"trace", "-e", program, "--against", adapter, "--html", "trace.html"}, 1);
  CHECK(trace.at("rows").back().at("left").back().at("rule") == "primitive");
  CHECK(trace.at("rows").back().at("right").back().at("value") == "5");
  CHECK_THAT(read_file(workspace.path("trace.html")),
             Contains("Steps of my-cek and source") && Contains("breaks here"));
  CHECK_THAT(workspace.lockstep({"trace", "-e", "(add1 1)", "--against", adapter}).out, Contains("HOLDS"));
}

TEST_CASE("faults in steps are grouped by rule, and a known one hides no graver one", "[adapters][steps]") {
  if (skips_without({"python3"})) return;
  const Workspace workspace;
  const Change pushes_twice{"env, [], [*beyond, frames])", "env, [], [*beyond, frames, []])"};
  const std::string adapter = machine_with(workspace, {pushes_twice});
  const auto searched = [&](const std::string& job, int status, const std::string& flag) {
    return json_from(
        workspace,
        {job, "--against", adapter, "--seed", "1", "--count", "24", "--dialect", "arith,shift", flag},
        status);
  };
  CHECK(searched("check", 1, "--keep-going").at("findings").size() == 2);
  const json known = searched("check", 0, "--known=lockstep-findings").at("known");
  REQUIRE(known.size() == 2);
  for (const json& each : known) CHECK(each.at("occurrences") > 0);
  CHECK(searched("gate", 0, "--known=lockstep-findings").at("cases").size() > 5);

  machine_with(workspace, {pushes_twice, {"Captured(frames)}", "Captured([])}"}});
  searched("check", 1, "--known=lockstep-findings");
}

TEST_CASE("probe proposes the strongest setting that holds", "[adapters][steps]") {
  if (skips_without({"python3"})) return;
  const Workspace workspace;
  const auto probed = [&](const std::vector<Change>& changes, const std::string& lines, int status) {
    return json_from(workspace, {"probe", machine_with(workspace, changes, lines)}, status);
  };
  CHECK(probed({}, "", 0).at("lines").get<std::string>().ends_with(by_meaning));
  CHECK_THAT(probed({mend}, "", 0).at("lines"), Catch::EndsWith(by_reductions));
  CHECK(probed({mend, {"\"steps\": steps}\n\n", "\"steps\": steps[::-1][::2][::-1]}\n\n"}}, "", 0)
            .at("reductions_per_step") == 2);
  CHECK(probed({}, by_reductions, 1).at("steps") == "reductions");
  CHECK_THAT(probed({{"f\"(reset {text})\"", "text"}}, "", 1).at("wrong").at(0).at("broken_step"),
             Contains("step "));
}

TEST_CASE("the Redex model passes as a server, and its faults are pinned", "[adapters][steps]") {
  if (skips_without({"racket"})) return;
  const Workspace workspace;
  const std::string example = source_path("examples/own-steps/redex");
  require_every_rule_fired(checked_by(workspace, example + ".toml", 0), 10);
  const auto serving = [&](const std::string& arguments) {
    std::string adapter = read_file(example + ".toml");
    const std::string usual = R"("redex.rkt", "machine")";
    return workspace.write("redex.toml", adapter.replace(adapter.find(usual), usual.size(),
                                                         "'" + example + ".rkt', " + arguments));
  };
  CHECK(json_from(workspace,
                  {"run", "-e", "(add1 (shift k (k (k -1))))", "--against", serving("'semantics'")}, 0)
            .at("against")
            .at("steps")
            .at("states") == 7);
  const json finding =
      checked_by(workspace, serving("'machine', 'resume-without-delimiter'"), 1).at("findings").at(0);
  CHECK(finding.at("broken_step").at("configurations").at(0).at("rule") == "resume");
}

}  // namespace
}  // namespace lockstep::testing::own_steps
