#include <pugixml.hpp>

#include "tests/cli/json_output.hpp"

namespace lockstep::testing::step_protocol {
namespace {

using Catch::Contains;
using nlohmann::json;

/// A server whose every reply is the value 2, with these further fields.
std::string server_with(const Workspace& workspace, const std::string& fields,
                        const std::string& lines = "steps = 'meaning'\n") {
  workspace.write("reply", R"({"outcome":"value","value":"2")" + fields + "}\n");
  workspace.write("server.sh", "while read -r line; do cat reply; done");
  return workspace.write("mine.toml",
                         "command = ['sh', 'server.sh']\nmode = 'server'\ndialects = ['shift']\n" + lines);
}

Exit run_against(const Workspace& workspace, const std::string& adapter,
                 const std::string& program = "(add1 1)") {
  return workspace.lockstep({"run", "-e", program, "--against", adapter});
}

TEST_CASE("a malformed step is a finding that names it", "[adapters][steps]") {
  const auto [entry, words] = GENERATE(table<std::string, std::string>({
      {"7", "step 2 (?): it is no JSON object"},
      {R"({"state":"2"})", "step 2 (?): it has no string for 'rule'"},
      {R"({"rule":"b","state":2})", "step 2 (b): its 'state' is no string"},
      {R"({"rule":"b","written":-1})", "step 2 (b): its 'written' is no number of bytes"},
      {R"({"rule":"b","show":[]})", "step 2 (b): its 'show' is no string"},
      {R"({"rule":"b","state":")" + std::string(20 << 20, '2') + R"("})",
       "step 2 (b): its state has 20,971,520 bytes"},
  }));
  const Workspace workspace;
  const Exit exit =
      run_against(workspace, server_with(workspace, R"(,"steps":[{"rule":"a","state":"2"},)" + entry + "]"));
  CHECK(exit.status == 1);
  CHECK_THAT(exit.out, Contains(words));
  CHECK(exit.out.size() < 20'000);
}

TEST_CASE("steps and cut mean nothing to an adapter without the key", "[adapters][steps]") {
  const Workspace workspace;
  CHECK(run_against(workspace, server_with(workspace, R"(,"steps":12,"cut":"no")", "")).status == 0);
  CHECK_THAT(run_against(workspace, server_with(workspace, R"(,"steps":12)")).out,
             Contains("'steps' is no list"));
  CHECK_THAT(run_against(workspace, server_with(workspace, R"(,"steps":[],"cut":1)")).out,
             Contains("'cut' is neither"));
}

TEST_CASE("a run that compared no state is no pass", "[adapters][steps]") {
  const std::string fields = GENERATE("", R"(,"steps":[],"cut":true)", R"(,"steps":[{"rule":"a"}])");
  const std::string setting = GENERATE("meaning", "reductions");
  const Workspace workspace;
  const std::string adapter = server_with(workspace, fields, "steps = '" + setting + "'\n");
  const std::string file = workspace.write("case.scm", "(add1 1)");
  for (const char* command : {"run", "replay", "trace"}) {
    const Exit exit = workspace.lockstep({command, file, "--against", adapter});
    CHECK(exit.status == 3);
    CHECK_THAT(exit.out + exit.err, Contains("gave no state to compare"));
  }
  CHECK(run_against(workspace, adapter, "2").status == 0);
}

TEST_CASE("a run with hardly a state that means something is no pass", "[adapters][steps]") {
  const Workspace workspace;
  const Exit undecided = run_against(
      workspace, server_with(workspace, R"x(,"steps":[{"rule":"a","state":"(equal? car car)"}])x"));
  CHECK(undecided.status == 3);
  CHECK_THAT(undecided.out, Contains("the reference left 1 undecided"));

  const std::string adapter = server_with(workspace, R"(,"steps":[{"rule":"a","state":"2"}])");
  workspace.write(
      "server.sh",
      R"(while read -r line; do case $line in *add1*) cat reply;; *) sed 's/\[.*]/[]/' reply;; esac; done)");
  workspace.write("cases/one.scm", "(add1 1)");
  for (int i = 0; i < 10; ++i) workspace.write("cases/" + std::to_string(i) + ".scm", "(sub1 3)");
  const Exit sparse = workspace.lockstep({"replay", "cases", "--against", adapter});
  CHECK(sparse.status == 3);
  CHECK_THAT(sparse.out + sparse.err, Contains("only 1 of 11 programs"));
}

TEST_CASE("cut lists, and rules that never fire, are reported", "[adapters][steps]") {
  const Workspace workspace;
  const std::string adapter =
      server_with(workspace, R"x(,"steps":[{"rule":"a","state":"(add1 1)"}],"cut":true)x",
                  "steps = 'reductions'\nrules = ['never', 'a']\n");
  const json report =
      json_from(workspace, {"replay", workspace.write("case.scm", "(add1 1)"), "--against", adapter}, 0);
  CHECK(report.at("against").at("steps").at("cut") == 1);
  CHECK(report.at("machines").back().at("rules") == json{{"never", 0}, {"a", 1}});
}

TEST_CASE("a program that is too long, too large or beyond the fragment is not sent", "[adapters][steps]") {
  const Workspace workspace;
  const std::string adapter = server_with(workspace, "");
  const auto looping = [](const std::string& rounds, const std::string& next) {
    return "(let loop ((n " + rounds + ") (f (lambda (x) x))) (if (zero? n) 2 (loop (sub1 n) " + next + ")))";
  };
  CHECK_THAT(run_against(workspace, adapter, looping("100000", "f")).out,
             Contains("more than 100,000 steps"));
  CHECK_THAT(run_against(workspace, adapter, looping("30", "(lambda (x) (f (f x)))")).out,
             Contains("too large"));
  const Exit exit = run_against(workspace, server_with(workspace, "", "steps = 'reductions'"), "(+ 1 0 1)");
  CHECK(exit.status == 2);
  CHECK_THAT(exit.err, Contains(R"x(steps = "reductions" rules out '(+ 1 0 1)')x"));
}

TEST_CASE("keys and oracles for steps that cannot work say why", "[adapters][steps]") {
  const Workspace workspace;
  const auto error_of = [&](const std::string& lines, std::vector<std::string> command = {"run"}) {
    command.insert(command.end(), {"-e", "2", "--against", server_with(workspace, "", lines)});
    return workspace.lockstep(command).err;
  };
  CHECK_THAT(error_of("steps = 'all'"),
             Contains("mine.toml:4") && Contains(R"(neither "meaning" nor "reductions")"));
  CHECK_THAT(error_of("steps = 'reductions'\nreductions-per-step = 0"), Contains("a whole number from 1"));
  CHECK_THAT(error_of("rules = ['a']"), Contains("has no effect without 'steps'"));
  CHECK_THAT(error_of("steps = 'meaning'", {"run", "--oracles", "steps~reduction"}),
             Contains(R"(needs steps = "reductions")"));
  CHECK_THAT(error_of("", {"trace"}), Contains("has no key 'steps'"));
  CHECK_THAT(workspace.lockstep({"check", "--oracles", "steps-meaning"}).err, Contains("needs --against"));
  workspace.write("file.toml", "command = ['cat']\ndialects = ['shift']\nsteps = 'meaning'");
  CHECK_THAT(run_against(workspace, "file.toml").err, Contains(R"(needs mode = "server")"));
}

TEST_CASE("the text of a rule and of a picture stays text", "[adapters][steps]") {
  const Workspace workspace;
  const std::string text = "<img src=x>]]>\x1B[2J\n(display 1)";
  const json steps{{{"rule", text}, {"state", "(add1 2)"}, {"show", text}}};
  const std::string adapter = server_with(workspace, ",\"steps\":" + steps.dump());
  const Exit exit = workspace.lockstep(
      {"shrink", "-e", "(add1 1)", "--against", adapter, "--html", "page.html", "--junit", "junit.xml"});
  CHECK(exit.status == 1);
  CHECK_THAT(exit.out, Contains(R"(<img src=x>]]>\x1B[2J)") && !Contains("\x1B"));
  CHECK_THAT(read_file(workspace.path("page.html")),
             Contains("&lt;img src=x") && !Contains("<img") && Contains("steps-meaning"));
  CHECK(pugi::xml_document().load_file(workspace.path("junit.xml").c_str()));
  const json replayed = json_from(workspace, {"replay", "lockstep-findings", "--against", adapter}, 1);
  CHECK(replayed.at("findings").at(0).at("size") <= 2);
  CHECK(replayed.at("findings").at(0).at("broken_step").at("configurations").at(0).at("rule") == text);
}

}  // namespace
}  // namespace lockstep::testing::step_protocol
