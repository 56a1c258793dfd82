#include "reports/junit.hpp"

#include "fuzz/findings/save.hpp"
#include "fuzz/replay.hpp"
#include "tests/helpers/skip.hpp"
#include "tests/reports/samples.hpp"
#include "tests/reports/xml.hpp"

namespace lockstep::testing {

using Catch::Contains;

TEST_CASE("JUnit has a case for each oracle, and one that applied to nothing is skipped", "[reports]") {
  if (testing::skips_without({"python3"})) return;
  const Report report = sample_of({}, "(call/cc (lambda (k) (k 1)))").report;
  const auto cases = junit_cases(to_junit(report));
  CHECK(cases.size() == report.tally.oracles.size());
  CHECK(cases.at("mdefn~mdc").at("tag") == "system-out");
  CHECK_THAT(cases.at("mdefn~mdc").at("text"), Contains("checks on 1 program"));
  CHECK(cases.at("env~subst").at("tag") == "skipped");
}

TEST_CASE("A JUnit failure holds the program and the command", "[reports]") {
  if (testing::skips_without({"python3"})) return;
  const Workspace workspace;
  Report report = broken_sample().report;
  save_findings(report, workspace.path("found"), {.flags = {"--fault", "subst/resume-drops-context"}});
  const auto failure = junit_cases(to_junit(report)).at("env~subst");
  CHECK(failure.at("tag") == "failure");
  CHECK_THAT(failure.at("message"), Contains("env and subst"));
  CHECK_THAT(failure.at("text"), Contains("(shift k (k 0))") && Contains(report.findings.at(0).command));
}

TEST_CASE("In JUnit every oracle that objected fails, whichever has the finding", "[reports]") {
  if (testing::skips_without({"python3"})) return;
  const Report report = sample_of({.machines = {"env", "subst"}, .fault = "subst/resume-drops-context"},
                                  "(add1 (shift k (add1 (k 0))))")
                            .report;
  REQUIRE(report.findings.at(0).failure.oracle == "answers");
  const auto cases = junit_cases(to_junit(report));
  CHECK(cases.at("answers").at("tag") == "failure");
  CHECK(cases.at("env~subst").at("tag") == "failure");
  CHECK_THAT(cases.at("env~subst").at("text"), Contains("(add1 (k 0))"));
}

TEST_CASE("JUnit is not green for a job that was not done", "[reports]") {
  if (testing::skips_without({"python3"})) return;
  Report report = passing_sample().report;
  const bool is_interrupted = GENERATE(false, true);
  report.interrupted = is_interrupted;
  if (!is_interrupted) report.problems.emplace_back("every program was undecided");
  const auto error = junit_cases(to_junit(report)).at("the job ran to its end");
  CHECK(error.at("tag") == "error");
  CHECK_THAT(error.at("text"), Contains(is_interrupted ? "interrupted" : "undecided"));
}

TEST_CASE("JUnit has a case of its own name for each file of a replay", "[reports]") {
  if (testing::skips_without({"python3"})) return;
  const Workspace workspace;
  const std::vector<std::string> files{workspace.write("right.scm", ";; expect: 1\n1"),
                                       workspace.write("wrong.scm", ";; expect: 2\n1"),
                                       workspace.write("unread.scm", "(1"), workspace.path("right.scm")};
  const auto cases = junit_cases(to_junit(replay(make_plan({}), files)));
  CHECK(cases.size() == 4);
  CHECK(cases.at(files[0]).is_null());
  CHECK(cases.at(files[0] + " (2)").is_null());
  CHECK(cases.at(files[1]).at("tag") == "failure");
  CHECK_THAT(cases.at(files[1]).at("text"), Contains("expects 2") && Contains("lockstep replay " + files[1]));
  CHECK(cases.at(files[2]).at("tag") == "error");
  CHECK_THAT(cases.at(files[2]).at("text"), Contains("unread.scm:1:"));
}

TEST_CASE("In JUnit a fault fails if it was missed", "[reports]") {
  if (testing::skips_without({"python3"})) return;
  const Report report{.job = Report::Job::faults,
                      .seed = 7,
                      .hunts = {{"subst/resume-drops-context", broken_sample().report.findings.at(0)},
                                {.fault = "vm/shift-keeps-stack", .programs = 30}}};
  const auto cases = junit_cases(to_junit(report));
  CHECK(cases.at("subst/resume-drops-context").at("tag") == "system-out");
  CHECK(cases.at("vm/shift-keeps-stack").at("tag") == "failure");
  CHECK_THAT(cases.at("vm/shift-keeps-stack").at("text"), Contains("--fault vm/shift-keeps-stack --seed 7"));
}

}  // namespace lockstep::testing
