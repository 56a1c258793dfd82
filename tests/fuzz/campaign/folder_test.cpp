#include "fuzz/campaign/folder.hpp"

#include "fuzz/campaign/finding_store.hpp"
#include "fuzz/campaign/summary.hpp"
#include "fuzz/findings/investigate.hpp"
#include "language/parser.hpp"
#include "oracles/harness.hpp"
#include "reports/json.hpp"
#include "support/terminal_text.hpp"
#include "tests/fuzz/campaign/folders.hpp"

namespace lockstep::campaign {
namespace {

using Catch::Contains;
using testing::easy_fault;
using testing::files_of;
using testing::json_from;
using testing::Workspace;

const std::string first_format = testing::source_path("tests/fuzz/campaign/format-1");

/// As a target would send it.
FindingRecord sighting_of(std::string_view text, const std::string& cause) {
  const Settings settings = settings_from(std::vector{"--fault=" + std::string(easy_fault)});
  Harness harness(make_plan(settings.selection));
  const Program program = parse_program(text);
  const std::span<const Failure> failures = harness.test(program.root());
  REQUIRE_FALSE(failures.empty());
  FindingRecord record{.target = "shift",
                       .settings = settings.flags(),
                       .replay_flags = replay_flags_of(settings.replay_flags(), failures.front()),
                       .finding = explain(harness.plan(), program, failures.front())};
  record.name_after(cause);
  return record;
}

constexpr std::string_view long_witness = "(reset (list 1 (+ 2 (shift k (k 3))) (+ 5 6)))";
constexpr std::string_view short_witness = "(list (add1 (shift k (k 0))))";

RunRecord run_of(std::string name, double started, double seconds, std::uint64_t programs) {
  return {.name = std::move(name),
          .revision = programs,
          .started = started,
          .seconds = seconds,
          .tally = {.programs = programs,
                    .outcomes = {programs, 0, 0},
                    .oracles = {{"answers", programs, programs}}},
          .occurrences = {{"one cause", 2}},
          .history = {{.seconds = seconds / 2, .programs = programs / 2}}};
}

}  // namespace

TEST_CASE("a campaign of format 1 still opens, and its finding replays", "[campaign]") {
  const Workspace workspace;
  const nlohmann::json report = json_from(workspace, {"report", first_format}, 1);
  CHECK(report.at("corpus") == 3);
  CHECK(report.at("programs") == 176);
  CHECK(report.at("seconds") > 0);
  CHECK(report.at("history").back().at("programs") == report.at("programs"));
  REQUIRE(report.at("findings").size() == 1);
  const nlohmann::json& finding = report.at("findings").at(0);
  testing::check_fields(finding,
                        {"oracle", "machines", "program", "size", "original_size", "seconds", "programs"});
  CHECK(finding.at("occurrences") > 1);
  CHECK(finding.at("broken_step").at("configurations").size() == 2);
  CHECK(workspace.shell(finding.at("command")).status == 1);
  CHECK_THAT(workspace.lockstep({"report", first_format}).out, Contains("FINDING") && Contains("coverage"));
}

TEST_CASE("a stored finding comes back with its answers and configurations", "[campaign]") {
  FindingRecord record = sighting_of(long_witness, "one cause");
  record.bytes = std::string("\0\xFF(", 3);
  const FindingRecord back = finding_from(to_stored(record), "it");
  CHECK(to_json(Report{.findings = {back.finding}}) == to_json(Report{.findings = {record.finding}}));
  CHECK(back.finding.broken_step() != nullptr);
  CHECK(back.bytes == record.bytes);
}

TEST_CASE("what is no campaign of this format is refused, and left alone", "[campaign]") {
  const Workspace workspace;
  const auto refusal = [&](const std::vector<std::string>& arguments) {
    const testing::Exit exit = workspace.lockstep(arguments);
    CHECK(exit.status == 2);
    return exit.err;
  };
  workspace.write("later/campaign.json", R"({"format": 2})");
  workspace.write("mine/corpus/a.scm", "1");
  CHECK_THAT(refusal({"report", "nowhere"}), Contains("there is no folder nowhere"));
  CHECK_THAT(refusal({"report", "mine"}), Contains("not a campaign"));
  CHECK_THAT(refusal({"report", "later"}), Contains("has format 2"));
  CHECK_THAT(refusal({"merge", first_format, "--dir", "later"}), Contains("has format 2"));
  CHECK_THAT(refusal({"merge", first_format, "--dir", "mine"}), Contains("a 'corpus' of its own"));
  CHECK_THAT(refusal({"merge", first_format, "later", "--dir", "new"}), Contains("has format 2"));
  CHECK_FALSE((workspace.has("new") || workspace.has("mine/work") || workspace.has("later/work")));
}

TEST_CASE("a campaign that has run nothing does not pass", "[campaign]") {
  const Workspace workspace;
  const FolderWriter folder(workspace.path("c"), "test");
  CHECK(workspace.lockstep({"report", "c"}).status == 3);
}

TEST_CASE("one process at a time has a role in a folder", "[campaign]") {
  const Workspace workspace;
  {
    const FolderWriter holder(workspace.path("c"), "merge");
    const testing::Exit exit = workspace.lockstep({"merge", first_format, "--dir", "c"});
    CHECK(exit.status == 3);
    CHECK_THAT(exit.err, Contains("in use"));
  }
  CHECK(workspace.lockstep({"merge", first_format, "--dir", "c"}).status == 1);
}

TEST_CASE("runs side by side share their seconds, and the time between runs does not count", "[campaign]") {
  const RunRecord total =
      total_of({run_of("c", 5000, 10, 100), run_of("a", 1000, 60, 600), run_of("b", 1030, 60, 400)});
  CHECK(total.seconds == 100);
  CHECK(total.tally.programs == 1100);
  CHECK(std::ranges::is_sorted(total.history, {}, &HistoryPoint::programs));
  CHECK(total.history.back().programs == 1100);
}

TEST_CASE("a history stays short, and spread over the whole time", "[campaign]") {
  History history;
  for (int second = 0; second <= 30'000; second += 5) {
    history.push_back({.seconds = static_cast<double>(second)});
    thin(history);
  }
  CHECK(history.size() <= 400);
  CHECK(history.back().seconds == 30'000);
  CHECK(std::ranges::count_if(history, [](const HistoryPoint& point) { return point.seconds < 15'000; }) >
        50);
}

TEST_CASE("merging gives one result in any order, in any grouping, and if repeated", "[campaign]") {
  const Workspace workspace;
  const FolderWriter a(workspace.path("a"), "test");
  const FolderWriter b(workspace.path("b"), "test");
  // The second began as a copy of the first, whose run then went on.
  a.save(run_of("first", 1000, 60, 600));
  b.save(run_of("first", 1000, 30, 300));
  b.save(run_of("second", 2000, 10, 100));
  a.save(sighting_of(long_witness, "one cause"), Shelf::findings);
  b.save(sighting_of(short_witness, "one cause"), Shelf::findings);
  a.add_file("corpus/shift/both.scm", "1");
  b.add_file("corpus/shift/both.scm", "1");
  b.add_file("corpus/shift/own.scm", "2");

  const nlohmann::json report = json_from(workspace, {"merge", "a", "b", "--dir", "ab"}, 1);
  CHECK(report.at("programs") == 700);
  CHECK(report.at("corpus") == 2);
  REQUIRE(report.at("findings").size() == 1);
  CHECK(report.at("findings").at(0).at("program") == short_witness);
  CHECK(report.at("findings").at(0).at("occurrences") == 4);

  const nlohmann::json forwards = json_from(workspace, {"merge", "a", "b", first_format, "--dir", "x"}, 1);
  CHECK(json_from(workspace, {"merge", "b", "x", "a", "b", "--dir", "x"}, 1) == forwards);
  json_from(workspace, {"merge", first_format, "b", "a", "--dir", "y"}, 1);
  json_from(workspace, {"merge", first_format, "--dir", "ab"}, 1);
  CHECK(files_of(workspace.path("x")) == files_of(workspace.path("y")));
  CHECK(files_of(workspace.path("x")) == files_of(workspace.path("ab")));
}

TEST_CASE("shards of check merge into what one run would count", "[campaign]") {
  const Workspace workspace;
  const auto check = [&](const std::string& shard) {
    return json_from(workspace,
                     {"check", "--machines", "subst,env", "--fault", easy_fault, "--keep-going", "--dialect",
                      "shift", "--seed", "1", "--count", "600", "--jobs", "1", "--shard", shard},
                     1);
  };
  workspace.write("0.json", check("0/2").dump());
  workspace.write("1.json", check("1/2").dump());
  const nlohmann::json merged =
      json_from(workspace, {"merge", "0.json", "1.json", "0.json", "--dir", "all"}, 1);
  const nlohmann::json whole = check("0/1");
  for (const char* field : {"programs", "steps", "outcomes", "machines", "oracles"})
    CHECK(merged.at(field) == whole.at(field));
  CHECK(merged.at("findings").size() == whole.at("findings").size());
  CHECK(workspace.shell(merged.at("findings").at(0).at("command")).status == 1);
}

TEST_CASE("sightings are saved at once, and shrink to one finding after a restart", "[campaign]") {
  const Workspace workspace;
  const FolderWriter folder(workspace.path("c"), "test");
  const Fuzzer fuzzer;
  const auto ignore = [](const std::string& /*note*/) {};
  {
    FindingStore cut_short(folder, fuzzer, ignore);
    cut_short.sight(sighting_of(long_witness, "one cause"));
    cut_short.sight(sighting_of(short_witness, "another cause"));
  }
  CHECK(summarise(folder).findings.size() == 2);
  FindingStore finding_store(folder, fuzzer, ignore);
  for (finding_store.attend(); !finding_store.is_idle(); finding_store.attend())
    Child::await_any(std::vector{finding_store.child()}, 1);
  const Report report = summarise(folder);
  REQUIRE(report.findings.size() == 1);
  CHECK(report.findings[0].program.size() < report.findings[0].original_size);
  CHECK(files_of(workspace.path("c/pending")).empty());
}

TEST_CASE("promoting adds each finding and each useful program once, and the corpus passes", "[campaign]") {
  const Workspace workspace;
  const testing::Exit first = workspace.lockstep({"promote", first_format, "--coverage", "2"});
  CHECK(first.status == 0);
  CHECK(files_of(workspace.path("corpus/found")).size() == 1);
  const auto programs = files_of(workspace.path("corpus/coverage"));
  REQUIRE(programs.size() == 2);
  CHECK(programs.begin()->second.starts_with(";; expect: "));
  CHECK(workspace.lockstep({"promote", first_format}).out.empty());
  CHECK(workspace.lockstep({"replay", "corpus"}).status == 0);
  CHECK(workspace.lockstep({"replay", "corpus/found", "--fault", easy_fault}).status == 1);
}

TEST_CASE("fuzz says so when it has no targets that run", "[campaign]") {
  const Workspace workspace;
  const std::string alone = "mkdir -p bin && cp " + shell_word(testing::command_path()) + " bin && ";
  const testing::Exit unbuilt =
      workspace.shell(alone + "LOCKSTEP_FUZZER= bin/lockstep fuzz --dir c --time 1s");
  CHECK(unbuilt.status == 3);
  CHECK_THAT(unbuilt.err, Contains("the fuzz targets are not built"));
  CHECK_FALSE(workspace.has("c"));
  const testing::Exit broken =
      workspace.shell("LOCKSTEP_FUZZER=/bin/false bin/lockstep fuzz --dir c --time 1s");
  CHECK(broken.status == 3);
  CHECK_THAT(broken.err, Contains("would not start"));
}

}  // namespace lockstep::campaign
