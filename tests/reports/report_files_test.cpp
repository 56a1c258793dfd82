#include "support/terminal_text.hpp"
#include "tests/helpers/skip.hpp"
#include "tests/reports/hostile.hpp"
#include "tests/reports/xml.hpp"

namespace lockstep::testing {

using Catch::Contains;

TEST_CASE("trace --html writes a page beside its text", "[reports]") {
  const Workspace workspace;
  const Exit exit =
      workspace.lockstep({"trace", "-e", "(shift k (k 0))", "--machines", "env,subst", "--fault",
                          "subst/resume-drops-context", "--html", "new/folder/trace.html"});
  CHECK(exit.status == 1);
  CHECK_THAT(exit.out, Contains("FINDING"));
  CHECK_THAT(read_file(workspace.path("new/folder/trace.html")),
             Contains("(shift k (k 0))") && Contains("env~subst</b> breaks here"));
}

TEST_CASE("Each job writes both reports, and its page steps up to the break", "[reports]") {
  if (testing::skips_without({"python3"})) return;
  const Workspace workspace;
  workspace.write("case.scm", "(shift k (k 0))");
  auto arguments = GENERATE(std::vector<std::string>{"check", "--seed", "1", "--jobs", "1"},
                            std::vector<std::string>{"faults", "--seed", "1", "--jobs", "1"},
                            std::vector<std::string>{"replay", "case.scm"},
                            std::vector<std::string>{"shrink", "case.scm"});
  const bool is_hunt = arguments[0] == "faults";
  arguments.insert(arguments.end(), {"--fault", "subst/resume-drops-context", "--machines", "env,subst",
                                     "--html", "r.html", "--junit", "r.xml"});
  INFO(arguments[0]);
  CHECK(workspace.lockstep(arguments).status == (is_hunt ? 0 : 1));
  const std::string page = read_file(workspace.path("r.html"));
  CHECK(occurrences(page, "</b> holds for this pair") == 1);
  CHECK(occurrences(page, "</b> breaks here") == 1);
  const auto suite = parse_xml(read_file(workspace.path("r.xml"))).at("children").at(0);
  CHECK(suite.at("name") == "lockstep." + arguments[0]);
  CHECK((suite.at("failures") == "0") == is_hunt);
}

TEST_CASE("A place that cannot be written is refused before the run", "[reports]") {
  const Workspace workspace;
  workspace.write("folder/file", "");
  const std::string flag = GENERATE("--html", "--junit");
  for (const std::string& place :
       {std::string("folder"), std::string("new/"), std::string("folder/file/r"), std::string(300, 'r')}) {
    const Exit exit = workspace.lockstep({"check", "--count", "1", flag, place});
    CHECK(exit.status == 3);
    CHECK(exit.out.empty());
    CHECK_THAT(exit.err, Contains("cannot write " + place));
  }
  CHECK(workspace.lockstep({"check", "--count", "1", flag, ""}).status == 2);
}

TEST_CASE("The two reports cannot share a file", "[reports]") {
  const Exit exit = Workspace().lockstep({"check", "--count", "1", "--html", "r", "--junit", "./r"});
  CHECK(exit.status == 2);
  CHECK_THAT(exit.err, Contains("same file"));
}

TEST_CASE("A report that cannot be written in the end loses no finding", "[reports]") {
  if (testing::skips_without({"python3"})) return;
  const Workspace workspace;
  const Exit exit =
      workspace.lockstep({"check", "--fault", "subst/resume-drops-context", "--machines", "env,subst",
                          "--seed", "1", "--html", "/dev/full", "--junit", "r.xml", "--format", "json"});
  CHECK(exit.status == 3);
  CHECK_THAT(exit.err, Contains("cannot write /dev/full"));
  const auto json = nlohmann::json::parse(exit.out);
  CHECK(json.at("status") == "not-done");
  CHECK(workspace.has(json.at("findings").at(0).at("file").get<std::string>()));
  CHECK(junit_cases(read_file(workspace.path("r.xml"))).at("env~subst").at("tag") == "failure");
}

TEST_CASE("A file's name and an outside implementation's standard error stay text", "[reports]") {
  if (testing::skips_without({"python3"})) return;
  const Workspace workspace;
  const std::string name = "<img src=x>\x1B[2J\xC2\x9B\xFF.scm";
  workspace.write("cases/" + name, "(- 3 1)");
  workspace.write("noise", hostile);
  workspace.write("mine.toml", "command = ['sh', '-c', 'cat \"$0\" >&2; echo \"<img>\"', '" +
                                   workspace.path("noise") +
                                   "', '{file}']\nmode = 'file'\ndialects = ['arith']\ntimeout = '60s'\n");
  const std::string format = GENERATE("text", "json");
  const Exit exit = workspace.lockstep({"replay", "cases", "--against", "mine.toml", "--html", "r.html",
                                        "--junit", "r.xml", "--format", format});
  INFO(exit.err);
  REQUIRE(exit.status == 1);
  const std::string page = read_file(workspace.path("r.html"));
  const std::string xml = read_file(workspace.path("r.xml"));
  for (const std::string& written : {exit.out, exit.err, page, xml}) CHECK(printable(written) == written);
  CHECK_THAT(exit.out, Contains("onerror=alert(1)"));
  CHECK_THAT(page, Contains("&lt;img src=x onerror") && Contains("Disagreed") &&
                       Contains("Steps of source") && !Contains("<img"));
  CHECK_THAT(junit_cases(xml).at("cases/" + printable(name)).at("text"), Contains(hostile_start));
}

}  // namespace lockstep::testing
