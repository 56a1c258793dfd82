#include "tests/cli/json_output.hpp"

namespace lockstep::testing::check_command {

using Catch::Contains;

TEST_CASE("check reports what it checked, and leaves no folder behind", "[cli]") {
  const Workspace here;
  const auto report = json_from(here, {"check", "--seed", "3", "--count", "300"}, 0);
  check_fields(report, {"nodes", "steps", "seconds"});
  CHECK(report.at("seed") == 3);
  CHECK(report.at("programs") == 300);
  CHECK(report.at("findings").empty());
  const auto& outcomes = report.at("outcomes");
  CHECK(outcomes.at("value").get<int>() + outcomes.at("error").get<int>() +
            outcomes.at("undecided").get<int>() ==
        300);
  check_fields(report.at("machines").at(0), {"name", "programs", "rules"});
  check_fields(report.at("oracles").at(0), {"name", "checks"});
  CHECK_FALSE(here.has("lockstep-findings"));
}

TEST_CASE("each shared fault is found by answers alone and by env~subst alone", "[cli]") {
  const std::string fault =
      GENERATE("capture-reversed", "capture-four-frames", "shift-keeps-context", "shift-pops-delimiter",
               "resume-without-delimiter", "resume-drops-context");
  const std::string oracle = GENERATE("answers", "env~subst");
  INFO(fault << " by " << oracle);
  const Workspace here;
  const auto report = json_from(
      here, {"check", "--fault", "subst/" + fault, "--oracles", oracle, "--seed", "1", "--count", "200000"},
      1);
  const auto& finding = report.at("findings").at(0);
  check_fields(finding, {"machines", "program", "original_size", "seconds", "programs"});
  CHECK(finding.at("oracle") == oracle);
  CHECK(finding.at("size") <= 15);
  const std::string file = finding.at("file");
  CHECK(here.lockstep({"replay", file, "--fault", "subst/" + fault, "--oracles", oracle}).status == 1);
  CHECK(here.lockstep({"replay", file}).status == 0);
}

TEST_CASE("the number of jobs changes nothing in a finding", "[cli]") {
  const Workspace here;
  const auto finding_with = [&](const std::string& jobs) {
    auto finding = json_from(here,
                             {"check", "--fault", "subst/resume-without-delimiter", "--oracles", "answers",
                              "--seed", "5", "--jobs", jobs},
                             1)
                       .at("findings")
                       .at(0);
    finding.erase("seconds");
    return finding;
  };
  CHECK(finding_with("1") == finding_with("7"));
}

TEST_CASE("a finding shows its program, the broken step, and a command that reproduces it", "[cli]") {
  const Workspace here;
  const Exit exit =
      here.lockstep({"check", "--fault", "subst/capture-reversed", "--seed", "1", "--out", "odd name"});
  REQUIRE(exit.status == 1);
  CHECK_THAT(exit.out, Contains("(shift ") && Contains("subst") && Contains("^") && Contains("odd name/"));
  CHECK(exit.out.find('\x1b') == std::string::npos);
  const std::size_t command = exit.out.find(command_path() + " replay");
  REQUIRE(command != std::string::npos);
  CHECK(here.shell(exit.out.substr(command, exit.out.find('\n', command) - command)).status == 1);
}

TEST_CASE("a finding that cannot be saved is still shown", "[cli]") {
  const Workspace here;
  here.write("taken", "");
  const Exit exit =
      here.lockstep({"check", "--fault", "subst/capture-reversed", "--seed", "1", "--out", "taken/x"});
  CHECK(exit.status != 0);
  CHECK_THAT(exit.out, Contains("(shift "));
  CHECK_THAT(exit.err, Contains("taken"));
}

TEST_CASE("keep-going reports one fault a few times at most", "[cli]") {
  const Workspace here;
  const auto report = json_from(
      here,
      {"check", "--fault", "subst/shift-keeps-context", "--seed", "1", "--count", "500", "--keep-going"}, 1);
  CHECK(report.at("programs") == 500);
  CHECK(report.at("findings").size() <= 3);
}

TEST_CASE("a seeded fault that never ran is not green", "[cli]") {
  const Workspace here;
  const std::string fault = "vm/shift-keeps-stack";
  const Exit exit = here.lockstep({"check", "--count", "20", "--dialect", "callcc", "--fault", fault});
  CHECK(exit.status == 3);
  CHECK_THAT(exit.err, Contains("never tried"));
  CHECK(here.lockstep({"replay", here.write("a.scm", "(let/cc k 1)"), "--fault", fault}).status == 3);
}

TEST_CASE("an interrupted check reports what there was", "[cli]") {
  const Workspace here;
  const Exit exit = here.shell("timeout --preserve-status --signal INT 2 " + command_path() +
                               " check --time 1h --format json");
  CHECK(exit.status == 130);
  CHECK(nlohmann::json::parse(exit.out).at("programs") > 0);
}

TEST_CASE("shards divide the programs of one seed", "[cli]") {
  const Workspace here;
  const std::string generate = command_path() + " generate --seed 9 --count 30";
  const std::string whole = here.shell(generate + " | sort").out;
  CHECK(std::ranges::count(whole, '\n') == 30);
  CHECK(here.shell("for i in 0 1 2; do " + generate + " --shard $i/3; done | sort").out == whole);
}

TEST_CASE("bad usage gets exit 2 and the cause", "[cli]") {
  const auto [arguments, cause] = GENERATE(table<std::string, std::string>({
      {"chek", "'check'"},
      {"check --machines subts,env", "'subst'"},
      {"check --dialect shfit", "'shift'"},
      {"check --oracles anwsers", "'answers'"},
      {"check --fault subst/capture-reverse", "'subst/capture-reversed'"},
      {"check --sead 1", "'--seed'"},
      {"check --count -1", "--count"},
      {"check --time soon", "--time"},
      {"check --shard 2/2", "--shard"},
      {"check --machines env --oracles answers", "two machines"},
      {"check --machines subst,env --dialect prompts", "prompts"},
      {"check --machines env,vm --fault subst/capture-reversed", "subst"},
      {"replay a.scm --count 1", "does not apply to replay"},
      {"list machine", "'machines'"},
      {"run missing.scm", "missing.scm"},
  }));
  INFO(arguments);
  const Exit exit = Workspace().shell(command_path() + " " + arguments);
  CHECK(exit.status == 2);
  CHECK(exit.out.empty());
  CHECK_THAT(exit.err, Contains(cause));
}

TEST_CASE("check names a machine that no program reached", "[cli]") {
  const Exit exit = Workspace().lockstep(
      {"check", "--dialect", "callcc", "--machines", "mdc,mdefn,vm", "--count", "50", "--seed", "1"});
  CHECK_THAT(exit.out, Catch::Contains("Never ran    vm\n"));
}

}  // namespace lockstep::testing::check_command
