#include "support/terminal_text.hpp"
#include "tests/adapters/judging.hpp"
#include "tests/cli/json_output.hpp"

// Stray files, signals, a full disk, and an implementation that never answers.

namespace lockstep::testing::bad_moments {
namespace {

using Catch::Contains;

std::string lockstep_with(const std::string& arguments) {
  return shell_word(command_path()) + " " + arguments;
}

/// Starts the command, waits until it has written r.xml, and sends it the signal.
Exit signalled(const Workspace& here, const std::string& arguments, const std::string& signal) {
  return here.shell(lockstep_with(arguments) +
                    " --junit r.xml &\n"
                    "for _ in $(seq 400); do grep -qs 'not finished' r.xml && break; sleep 0.05; done\n"
                    "sleep 0.3; kill -" +
                    signal + " $!; wait $!");
}

TEST_CASE("replay passes over hidden files, and what is no regular file", "[bad-moments]") {
  const Workspace here;
  here.write("cases/good.scm", ";; expect: 1\n1");
  for (const char* name : {"cases/._good.scm", "cases/.git/x.scm"}) here.write(name, "(");
  REQUIRE(here.shell("ln -s someone@somewhere.1 'cases/.#good.scm' && mkfifo cases/pipe.scm").status == 0);
  const Exit exit = here.shell("timeout 60 " + lockstep_with("replay cases"));
  CHECK(exit.status == 0);
  CHECK_THAT(exit.out, Contains("1 passed, 0 failed") && Contains("cases/pipe.scm"));
}

TEST_CASE("a green report does not outlive the start of the next run", "[bad-moments]") {
  const Workspace here;
  here.write("one.scm", "1");
  REQUIRE(here.lockstep({"replay", "one.scm", "--junit", "r.xml", "--html", "r.html"}).status == 0);
  REQUIRE_THAT(read_file(here.path("r.xml")), !Contains("<error"));
  SECTION("if that fails to start") {
    const std::string flag = GENERATE("--against=absent.toml", "--fuel=many", "--no-such-flag");
    CHECK(here.lockstep({"check", flag, "--junit", "r.xml", "--html", "r.html"}).status == 2);
  }
  SECTION("if that is killed") {
    CHECK(signalled(here, "check --time 1h --html r.html", "KILL").status == 137);
  }
  CHECK_THAT(read_file(here.path("r.xml")), Contains("<error") && Contains("has not finished"));
  CHECK_THAT(read_file(here.path("r.html")), Contains("<title>Incomplete") && Contains("has not finished"));
}

TEST_CASE("a green report does not outlive a full disk", "[bad-moments]") {
  const Workspace here;
  here.write("one.scm", "1");
  REQUIRE(here.lockstep({"replay", "one.scm", "--junit", "r.xml"}).status == 0);
  // With this limit every write to a file fails, as on a full disk.
  const Exit exit = here.shell("(trap '' XFSZ; ulimit -f 0; " +
                               lockstep_with("replay one.scm --junit r.xml") + "; echo $?) 2>&1 | cat");
  CHECK_THAT(exit.out, Contains("cannot write r.xml") && Catch::EndsWith("\n3\n"));
  CHECK(read_file(here.path("r.xml")).empty());
}

TEST_CASE("a signal stops a machine in the middle of a run, and the case has not passed", "[bad-moments]") {
  const Workspace here;
  here.write("loop.scm", "(let loop () (loop))");
  const std::string command = GENERATE("replay", "shrink");
  const Exit exit = signalled(here, command + " loop.scm --format json --fuel 100000000000", "TERM");
  CHECK(exit.status == 130);
  if (command == "shrink") return;
  const nlohmann::json report = nlohmann::json::parse(exit.out);
  CHECK(report.at("passed") == 0);
  CHECK(report.at("cases").at(0).at("status") == "interrupted");
  CHECK_THAT(read_file(here.path("r.xml")), Contains("the job was interrupted"));
}

TEST_CASE("a search that is out of time reports a hang without shrinking it to the end", "[bad-moments]") {
  const Workspace here;
  // It hangs on a program with three calls. Each smaller one takes a second, so shrinking would take long.
  here.write("hang.sh", R"(read -r _; echo '{"outcome":"value","value":"0","output":""}'
                           while read -r p; do case $p in *'('*'('*'('*) sleep 600;; esac
                           sleep 1; echo '{"outcome":"undecided","output":""}'; done)");
  here.write("hang.toml",
             "command = ['sh', 'hang.sh']\nmode = 'server'\ndialects = ['arith']\ntimeout = '2s'");
  const Exit exit =
      here.lockstep({"check", "--against", "hang.toml", "--time", "1s", "--seed", "1", "--jobs", "1"});
  CHECK(exit.status == 1);
  CHECK_THAT(exit.out, Contains("times out") && Contains("shrunk only until the time ran out"));
}

}  // namespace
}  // namespace lockstep::testing::bad_moments
