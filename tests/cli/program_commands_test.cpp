#include "tests/cli/json_output.hpp"

// The commands that take a program: run, trace, replay and shrink.

namespace lockstep::testing::program_commands {

using Catch::Contains;

constexpr const char* twice = "(+ 1 (reset (* 2 (shift k (k (k 5))))))";

TEST_CASE("run gives each machine's outcome", "[cli]") {
  const auto result = json_from(Workspace(), {"run", "-e", std::string("(display 'hi) ") + twice}, 0);
  CHECK(result.at("agree") == true);
  CHECK(result.at("dialect") == "shift");
  CHECK(result.at("runs").size() >= 7);
  for (const auto& run : result.at("runs")) {
    check_fields(run, {"machine", "steps", "max_depth"});
    CHECK(run.at("outcome") == "value");
    CHECK(run.at("value") == "21");
    CHECK(run.at("output") == "hi");
  }
}

TEST_CASE("run reads standard input", "[cli]") {
  const Exit exit = Workspace().lockstep({"run", "-"}, twice);
  CHECK(exit.status == 0);
  CHECK_THAT(exit.out, Catch::EndsWith("21\n"));
}

TEST_CASE("run's exit status tells an agreed error from a finding and from nothing decided", "[cli]") {
  const Workspace here;
  CHECK(json_from(here, {"run", "-e", "(car 1)"}, 0).at("runs").at(0).at("reason") == "bad-argument");
  CHECK(json_from(here, {"run", "-e", twice, "--fault", "subst/resume-drops-context"}, 1).at("agree") ==
        false);
  CHECK(json_from(here, {"run", "-e", "(let f () (f))", "--fuel", "1000"}, 3).at("agree") == false);
}

TEST_CASE("run warns if the machines agree on what the case does not expect", "[cli]") {
  const Workspace here;
  CHECK_THAT(here.lockstep({"run", "-"}, ";; expect: 4\n3").err, Contains("'replay' would fail"));
  CHECK_THAT(here.lockstep({"run", "-"}, ";; expect: 3\n3").err, !Contains("'replay' would fail"));
}

TEST_CASE("a seeded fault that the program cannot reach is no pass", "[cli]") {
  const std::string command = GENERATE("run", "trace");
  const Exit exit =
      Workspace().lockstep({command, "-e", "(call/cc (lambda (k) 1))", "--fault", "subst/capture-reversed"});
  CHECK(exit.status > 1);
  CHECK_THAT(exit.err, Contains("subst"));
}

TEST_CASE("a bad program gets its place, its line and the cause", "[cli]") {
  const Workspace here;
  here.write("sum.scm", "(define total 1)\r\n(+ totl 1)\r\n");
  for (const char* command : {"run", "trace", "replay", "shrink"}) {
    INFO(command);
    const Exit exit = here.lockstep({command, "sum.scm"});
    CHECK(exit.status == 2);
    CHECK_THAT(exit.err, Contains("sum.scm:2:4") && Contains("(+ totl 1)") && Contains("'total'"));
  }
}

TEST_CASE("a program's output cannot drive the terminal", "[cli]") {
  const Exit exit = Workspace().lockstep({"run", "-e", R"((display "\e[2J") 1)"});
  CHECK(exit.status == 0);
  CHECK(exit.out.find('\x1b') == std::string::npos);
}

TEST_CASE("trace names the rules, and where the relation breaks", "[cli]") {
  const Workspace here;
  const Exit sound = here.lockstep({"trace", "-e", twice, "--machines", "env,subst"});
  CHECK(sound.status == 0);
  CHECK_THAT(sound.out, Contains("shift") && Contains("resume") && Contains("HOLDS"));
  const Exit broken = here.lockstep(
      {"trace", "-e", twice, "--machines", "env,subst", "--fault", "subst/resume-drops-context"});
  CHECK(broken.status == 1);
  CHECK_THAT(broken.out, Contains("env~subst") && Contains("^"));
}

TEST_CASE("trace says what it compared, on machines that no relation joins", "[cli]") {
  const Workspace here;
  const Exit agreed = here.lockstep({"trace", "-e", twice, "--machines", "subst,mdc"});
  CHECK(agreed.status == 0);
  CHECK_THAT(agreed.out, Contains("AGREED") && Contains("steps were not compared"));
  const Exit endless =
      here.lockstep({"trace", "-e", "(let f () (f))", "--machines", "subst,mdc", "--fuel", "50"});
  CHECK(endless.status == 3);
  CHECK_THAT(endless.out, Contains("UNDECIDED") && !Contains("AGREED"));
}

TEST_CASE("trace folds frames that look alike", "[cli]") {
  const Exit exit =
      Workspace().lockstep({"trace", "-e", "(add1 (add1 (add1 (add1 0))))", "--machines", "subst"});
  CHECK_THAT(exit.out, Contains("(add1 □) × 4") && !Contains("× 2"));
}

TEST_CASE("replay holds cases at any depth to their expectations", "[cli]") {
  const Workspace here;
  here.write("cases/a/b/right.scm", ";; expect: 3\n;; output: \"x\"\n(display 'x) 3");
  here.write("cases/error.scm", ";; expect: error\n(car 1)");
  CHECK(json_from(here, {"replay", "cases"}, 0).at("passed") == 2);

  here.write("cases/wrong-value.scm", ";; expect: 4\n3");
  here.write("cases/stray-output.scm", ";; expect: 3\n(display 'x) 3");
  const auto report = json_from(here, {"replay", "cases"}, 1);
  CHECK(report.at("passed") == 2);
  CHECK(report.at("failed") == 2);
  check_fields(report.at("cases").at(0), {"file", "passed"});
}

TEST_CASE("replay is never green on nothing", "[cli]") {
  const Workspace here;
  here.write("empty/notes.txt", "");
  CHECK(here.lockstep({"replay", "empty"}).status > 1);
  here.write("loop.scm", ";; expect: 1\n(let f () (f))");
  CHECK(here.lockstep({"replay", "loop.scm", "--fuel", "1000"}).status != 0);
}

TEST_CASE("a case file cannot switch on a fault", "[cli]") {
  const Workspace here;
  here.write("case.scm", std::string(";; fault: subst/resume-drops-context\n") + twice);
  CHECK(here.lockstep({"replay", "case.scm"}).status == 0);
}

TEST_CASE("shrink makes a failing program small, and leaves the file alone", "[cli]") {
  const Workspace here;
  const std::string source = std::string("(define (unused x) (list x x)) (display 1) ") + twice;
  here.write("big.scm", source);
  const auto report = json_from(here, {"shrink", "big.scm", "--fault", "subst/resume-drops-context"}, 1);
  CHECK(report.at("findings").at(0).at("size") <= 6);
  CHECK(read_file(here.path("big.scm")) == source);
}

TEST_CASE("list gives a line each, with the name first", "[cli]") {
  const auto [kind, name] = GENERATE(table<std::string, std::string>({{"machines", "mdc"},
                                                                      {"oracles", "vm~env"},
                                                                      {"faults", "subst/capture-reversed"},
                                                                      {"dialects", "zero"}}));
  const Exit exit = Workspace().lockstep({"list", kind});
  CHECK(exit.status == 0);
  CHECK_THAT("\n" + exit.out, Contains("\n" + name + " "));
}

}  // namespace lockstep::testing::program_commands
