#include "lockstep/fuzz/replay.hpp"

#include <algorithm>

#include "lockstep/language/case_file.hpp"
#include "lockstep/language/write_value.hpp"
#include "lockstep/oracles/harness.hpp"
#include "lockstep/support/errors.hpp"
#include "lockstep/support/files.hpp"
#include "lockstep/support/stopwatch.hpp"

namespace lockstep {
namespace {

bool meets(const Outcome& outcome, const Expectation& expected) {
  if (!outcome.decided()) return true;
  if (expected.output && outcome.output != *expected.output) return false;
  if (!expected.result) return true;
  return *expected.result == "error" ? outcome.ending() == Ending::error : outcome.value == *expected.result;
}

std::optional<Failure> unmet(std::span<const Run> runs, const Expectation& expected) {
  Failure failure{.oracle = "expect", .cause = "the file expects " + expected.result.value_or("any result")};
  for (const Run& run : runs) {
    if (!meets(run.outcome, expected)) failure.machines.emplace_back(run.machine->name);
  }
  if (expected.output)
    failure.cause +=
        expected.output->empty() ? ", with no output" : ", after writing " + string_literal(*expected.output);
  return failure.machines.empty() ? std::nullopt : std::optional(failure);
}

std::uint64_t checks_in(const Tally& tally) {
  std::uint64_t checks = 0;
  for (const Tally::OfOracle& oracle : tally.oracles) checks += oracle.checks;
  return checks;
}

class Replay {
 public:
  Replay(const Plan& plan, const ReplayCommand& command) : harness_(plan), command_(command) {}

  void add(const std::string& file) {
    const Stopwatch stopwatch;
    CaseResult result{.file = file};
    try {
      judge(load_case(file), result);
    } catch (const InputError& error) {
      result.status = Status::bad_input;
      result.detail = error.what();
    }
    result.seconds = stopwatch.seconds();
    report_.cases.push_back(std::move(result));
  }

  Report finish() && {
    report_.tally = harness_.tally();
    report_.seconds = stopwatch_.seconds();
    const bool nothing_decided =
        report_.tally.outcomes[static_cast<std::size_t>(Ending::undecided)] == report_.tally.programs;
    if (nothing_decided && report_.status() == Status::passed)
      report_.problems.emplace_back("every program was undecided");
    return std::move(report_);
  }

 private:
  void judge(const Case& test_case, CaseResult& result) {
    const std::uint64_t checks_before = checks_in(harness_.tally());
    const std::span<const Failure> failures = harness_.test_every_way(test_case.program.root());
    const std::span<const Run> runs = harness_.runs();
    const std::optional<Failure> failure =
        failures.empty() ? unmet(runs, test_case.expectation) : failures.front();
    if (failure) return note_finding(test_case.program, *failure, result);

    const bool has_expectation = test_case.expectation.output.has_value();
    const bool is_decided = std::ranges::any_of(runs, [](const Run& run) { return run.outcome.decided(); });
    if (has_expectation ? is_decided : checks_in(harness_.tally()) > checks_before) return;
    result.status = Status::not_done;
    if (runs.empty()) {
      result.detail = "none of the chosen machines runs the dialect " +
                      std::string(info(dialect_of(harness_.trial().core().features)).name);
    } else {
      result.detail = is_decided ? "it has no expect line, and no oracle compared anything"
                                 : describe(runs.front().outcome);
    }
  }

  void note_finding(const Program& program, const Failure& failure, CaseResult& result) {
    result.status = Status::found;
    result.detail = failure.oracle + ": " + failure.cause;
    Finding finding = explain(harness_.plan(), program, failure);
    finding.origin = finding.file = result.file;
    finding.command = command_.on(result.file, failure);
    finding.seconds = stopwatch_.seconds();
    finding.programs = report_.cases.size() + 1;
    report_.findings.push_back(std::move(finding));
  }

  Harness harness_;
  const ReplayCommand& command_;
  Stopwatch stopwatch_;
  Report report_{.job = Report::Job::replay};
};

}  // namespace

Report replay(const Plan& plan, std::span<const std::string> paths, const ReplayCommand& command,
              const std::function<bool()>& interrupted) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    const std::vector<std::string> found = files_under(path, ".scm");
    if (found.empty()) throw InputError("there is no .scm file under " + path);
    files.insert(files.end(), found.begin(), found.end());
  }
  const auto is_interrupted = [&] { return interrupted && interrupted(); };
  Replay job(plan, command);
  for (std::size_t i = 0; i < files.size() && !is_interrupted(); ++i) job.add(files[i]);
  Report report = std::move(job).finish();
  report.interrupted = is_interrupted();
  return report;
}

Report shrink_case(const Plan& plan, const Program& program, const std::string& origin,
                   const std::function<bool()>& interrupted) {
  const Stopwatch stopwatch;
  Harness harness(plan);
  const std::span<const Failure> failures = harness.test_every_way(program.root());
  if (failures.empty())
    throw InputError(origin + ": no oracle objects to this program, so there is nothing to shrink");
  const double detected = stopwatch.seconds();

  // Many candidates loop. They get the fuel that this program needs and some more, not all there is.
  Plan frugal = plan;
  std::uint64_t longest = 0;
  for (const Run& run : harness.runs())
    longest = std::max(longest, run.outcome.reason == Reason::fuel ? 0 : run.steps);
  for (const Moment& moment : failures.front().moments) longest = std::max(longest, moment.step);
  if (longest > 0) frugal.limits.fuel = std::min(plan.limits.fuel, 2 * longest + fuel_for_generated_programs);

  Report report{.job = Report::Job::shrink, .tally = harness.tally()};
  Finding& finding =
      report.findings.emplace_back(investigate(frugal, program, failures.front(), interrupted));
  finding.origin = origin;
  finding.seconds = detected;
  report.seconds = stopwatch.seconds();
  report.interrupted = interrupted && interrupted();
  return report;
}

}  // namespace lockstep
