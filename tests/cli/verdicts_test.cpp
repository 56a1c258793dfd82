#include "tests/adapters/judging.hpp"
#include "tests/cli/json_output.hpp"

// A run that checked too little is not green, in any format.

namespace lockstep::testing::verdicts {
namespace {

using Catch::Contains;

/// Runs the command in text and in JSON, and requires exit 3 and that cause in all four formats.
void check_is_not_done(const Workspace& here, std::vector<std::string> arguments, const std::string& cause) {
  arguments.insert(arguments.end(), {"--junit", "r.xml", "--html", "r.html"});
  const Exit exit = here.lockstep(arguments);
  CHECK(exit.status == 3);
  CHECK_THAT(exit.out, Contains("INCOMPLETE"));
  CHECK_THAT(exit.err, Contains(cause));
  CHECK_THAT(read_file(here.path("r.xml")), Contains("<error") && Contains(cause));
  CHECK_THAT(read_file(here.path("r.html")), Contains("<title>Incomplete") && Contains(cause));
  CHECK_THAT(json_from(here, arguments, 3).at("problems").dump(), Contains(cause));
}

TEST_CASE("a search with too little fuel does not pass", "[verdicts]") {
  check_is_not_done(Workspace(), {"check", "--seed", "1", "--count", "300", "--fuel", "5"}, "raise --fuel");
}

TEST_CASE("a search in which one machine lacks memory does not pass", "[verdicts]") {
  check_is_not_done(Workspace(),
                    {"check", "--seed", "1", "--count", "2000", "--dialect", "shift", "--memory", "16K"},
                    "raise --memory");
}

TEST_CASE("a search that could send few programs does not pass", "[verdicts]") {
  const Workspace here;
  check_is_not_done(here,
                    {"check", "--seed", "1", "--count", "300", "--fuel", "8", "--against",
                     stand_in(here, "server", "well")},
                    "could be sent to stand-in");
}

TEST_CASE("a one-shot machine that is shot keeps no search from passing", "[verdicts]") {
  const nlohmann::json report =
      json_from(Workspace(), {"check", "--seed", "1", "--count", "300", "--dialect", "callcc"}, 0);
  CHECK_THAT(report.at("machines").dump(), Contains("\"shot\""));
}

TEST_CASE("replay names the machines that were undecided, and the oracles that were given up", "[verdicts]") {
  const Workspace here;
  here.write("deep.scm", ";; expect: 2000\n(let f ((n 2000)) (if (zero? n) 0 (add1 (f (sub1 n)))))");
  const std::vector<std::string> arguments{"replay", "deep.scm", "--memory", "4M"};
  const Exit exit = here.lockstep(arguments);
  CHECK(exit.status == 0);
  CHECK_THAT(exit.out, Contains("Undecided (memory): ") && Contains("Given up for lack of memory"));
  const nlohmann::json report = json_from(here, arguments, 0);
  CHECK(report.at("cases").at(0).at("undecided").at(0).at("reason") == "memory");
  CHECK_THAT(report.at("oracles").dump(), Contains("\"out_of_memory\":1"));
}

TEST_CASE("replay runs the files of every Scheme, and names those that it leaves out", "[verdicts]") {
  const Workspace here;
  const std::string name = "cases/wrong" + std::string(GENERATE(".rkt", ".ss", ".sls"));
  here.write("cases/right.scm", ";; expect: 1\n1");
  here.write("cases/notes.txt", "(");
  here.write(name, ";; expect: 2\n1");
  const nlohmann::json report = json_from(here, {"replay", "cases"}, 1);
  CHECK(report.at("findings").at(0).at("file") == name);
  CHECK(report.at("left_out") == nlohmann::json{"cases/notes.txt"});
  CHECK_THAT(here.lockstep({"replay", "cases"}).out, Contains("cases/notes.txt"));
}

TEST_CASE("cases that were not sent are counted apart", "[verdicts]") {
  const Workspace here;
  here.write("cases/sent.scm", "(- 3 1)");
  here.write("cases/unsent.scm", ";; expect: 1\n(reset 1)");
  const std::vector<std::string> arguments{"replay", "cases", "--against", stand_in(here, "server", "well"),
                                           "--html", "r.html"};
  const nlohmann::json report = json_from(here, arguments, 0);
  CHECK(report.at("passed") == 2);
  CHECK(report.at("skipped") == 1);
  CHECK(report.at("cases").at(1).at("skipped") == true);
  CHECK_THAT(here.lockstep(arguments).out, Contains("1 passed, 0 failed, 1 skipped"));
  CHECK_THAT(read_file(here.path("r.html")), Contains("1 passed, 0 failed, 1 skipped"));
}

TEST_CASE("a report says that a seeded fault was on", "[verdicts]") {
  const Workspace here;
  here.write("one.scm", "1");
  const std::string fault = "subst/capture-reversed";
  const std::vector<std::string> arguments{"replay",  "one.scm", "--fault", fault,
                                           "--junit", "r.xml",   "--html",  "r.html"};
  CHECK(json_from(here, arguments, 0).at("seeded_faults") == nlohmann::json{fault});
  for (const std::string& text :
       {here.lockstep(arguments).out, read_file(here.path("r.xml")), read_file(here.path("r.html"))})
    CHECK_THAT(text, Contains("The seeded fault " + fault + " was switched on"));
}

}  // namespace
}  // namespace lockstep::testing::verdicts
