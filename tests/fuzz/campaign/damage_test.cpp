#include "fuzz/campaign/folder.hpp"
#include "support/terminal_text.hpp"
#include "tests/fuzz/campaign/folders.hpp"

// Campaigns with files that are damaged, missing or copied, and with runs that did not do their job.

namespace lockstep::campaign::damage {
namespace {

using Catch::Contains;
using testing::Exit;
using testing::json_from;
using testing::Workspace;

/// Copies the stored sample, which has one run and one finding, to `c`, and runs the commands in there.
void copy_sample(const Workspace& here, const std::string& commands) {
  const std::string sample = testing::source_path("tests/fuzz/campaign/format-1");
  REQUIRE(here.shell("cp -r " + shell_word(sample) + " c && cd c && " + commands).status == 0);
}

RunRecord sound_run() {
  return {.name = "first",
          .started = 1000,
          .seconds = 10,
          .tally = {.programs = 100, .outcomes = {100, 0, 0}, .oracles = {{"answers", 100, 100}}}};
}

TEST_CASE("a damaged file is named and kept, and the rest of the campaign is read", "[campaign]") {
  const Workspace here;
  const std::string contents = GENERATE("", R"({"format": 1, "revi)");
  const std::string file = GENERATE("runs/torn.json", "findings/torn.json", "campaign.json");
  copy_sample(here, "rm findings/*");
  here.write("c/" + file, contents);
  for (const auto& arguments : {std::vector<std::string>{"report", "c"}, {"merge", "c", "--dir", "all"}}) {
    const nlohmann::json report = json_from(here, arguments, 3);
    CHECK(report.at("programs") == 176);
    CHECK_THAT(report.at("problems").dump(), Contains("damaged"));
  }
  const Exit promoted = here.lockstep({"promote", "c", "--into", "kept", "--coverage", "1"});
  CHECK(promoted.status == 3);
  CHECK_THAT(promoted.err, Contains("c/" + file));
  CHECK(here.has("kept"));
  CHECK(testing::read_file(here.path("c/" + file)) == contents);
}

TEST_CASE("a finding counts without its record", "[campaign]") {
  const Workspace here;
  copy_sample(here, GENERATE("rm findings/*.json", "truncate -s 50 findings/*.json"));
  CHECK(json_from(here, {"report", "c"}, 1).at("findings").size() == 1);
  CHECK(json_from(here, {"merge", "c", "--dir", "all"}, 1).at("findings").size() == 1);
  CHECK_THAT(here.lockstep({"promote", "c", "--into", "kept"}).out, Contains(".scm"));
}

TEST_CASE("a copy of a run's file counts once", "[campaign]") {
  const Workspace here;
  copy_sample(here, "cp runs/*.json 'runs/a copy.json'");
  CHECK(json_from(here, {"report", "c"}, 1).at("programs") == 176);
  CHECK(json_from(here, {"merge", "c", "--dir", "all"}, 1).at("programs") == 176);
}

TEST_CASE("a run that did not do its job keeps its campaign from passing", "[campaign]") {
  const Workspace here;
  const FolderWriter folder(here.path("c"), "test");
  RunRecord run = sound_run();
  folder.save(run);
  REQUIRE(here.lockstep({"report", "c"}).status == 0);
  std::string cause;
  SECTION("since it failed") { run.problems = {cause = "no space left"}; }
  SECTION("since it sent nothing") {
    run.outside = {.name = "vm", .mode = "server"};
    cause = "no program could be sent to vm";
  }
  folder.save(run);
  CHECK_THAT(json_from(here, {"report", "c"}, 3).at("problems").dump(), Contains(cause));
  CHECK_THAT(json_from(here, {"merge", "c", "--dir", "all"}, 3).at("problems").dump(), Contains(cause));
}

}  // namespace
}  // namespace lockstep::campaign::damage
