#include "reports/junit.hpp"

#include <algorithm>
#include <map>
#include <sstream>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <pugixml.hpp>

#include "language/printer.hpp"
#include "reports/conclusion.hpp"
#include "reports/finding_text.hpp"
#include "reports/outside_text.hpp"
#include "reports/summary.hpp"
#include "support/terminal_text.hpp"

namespace lockstep {
namespace junit {
namespace {

enum class Result : std::uint8_t { passed, failure, error, skipped };

struct TestCase {
  std::string name;
  Result result = Result::passed;
  std::string message;
  /// GitLab shows the body and not the message, so the body must stand alone. Empty if
  /// the message says it all.
  std::string body;
  double seconds = 0;
};

using TestCases = std::vector<TestCase>;

void add_failure(TestCase& test, const Finding& finding) {
  if (test.result != Result::failure) {
    test.result = Result::failure;
    test.message = headline_of(finding.failure);
  }
  Page page({});
  add_finding(page, finding);
  test.body += page.text();
}

bool is_of_a_case(const Finding& finding) { return !finding.file.empty() && finding.origin == finding.file; }

TestCase test_of(const Tally::OfOracle& oracle, const Report& report) {
  TestCase test{.name = oracle.name};
  for (const Finding& finding : report.findings) {
    if (finding.failure.oracle == oracle.name && !is_of_a_case(finding)) add_failure(test, finding);
  }
  if (test.result == Result::failure) return test;
  if (oracle.failures > 0 && !report.findings.empty()) {
    // A program that several oracles object to is shrunk and saved under the first of them.
    const auto explains = [&](const Finding& finding) {
      return finding.first_break && finding.first_break->oracle == oracle.name;
    };
    const auto nearest = std::ranges::find_if(report.findings, explains);
    test.result = Result::failure;
    test.message = fmt::format("{} objected to {}; see the finding of another oracle", oracle.name,
                               count_of(oracle.failures, "program"));
    test.body = test.message + "\n\n";
    add_failure(test, nearest != report.findings.end() ? *nearest : report.findings.front());
  } else if (oracle.checks == 0) {
    test.result = Result::skipped;
    test.message = oracle.programs == 0 ? "it applied to no program" : "it compared nothing";
  } else {
    test.message = count_of(oracle.checks, "check") + " on " + count_of(oracle.programs, "program");
  }
  return test;
}

TestCases tests_of_oracles(const Report& report) {
  std::vector<Tally::OfOracle> oracles = report.tally.oracles;
  for (const Finding& finding : report.findings) {
    if (!is_of_a_case(finding) &&
        std::ranges::count(oracles, finding.failure.oracle, &Tally::OfOracle::name) == 0)
      oracles.push_back({.name = finding.failure.oracle});
  }
  TestCases tests;
  for (const Tally::OfOracle& oracle : oracles) tests.push_back(test_of(oracle, report));
  return tests;
}

TestCases tests_of_files(const Report& report) {
  TestCases tests;
  for (const CaseResult& result : report.cases) {
    TestCase& test = tests.emplace_back(TestCase{.name = result.file, .seconds = result.seconds});
    if (result.is_skipped() || result.is_known) {
      test.result = Result::skipped;
      test.message = result.detail;
    }
    if (result.status == Status::passed) continue;
    const auto finding = std::ranges::find(report.findings, result.file, &Finding::file);
    if (finding != report.findings.end()) {
      add_failure(test, *finding);
    } else {
      test.result = Result::error;
      test.message = test.body = result.detail;
    }
  }
  return tests;
}

TestCases tests_of_faults(const Report& report) {
  TestCases tests;
  for (const Hunt& hunt : report.hunts) {
    TestCase& test = tests.emplace_back(TestCase{.name = hunt.fault, .seconds = hunt.seconds});
    if (hunt.finding) {
      test.message = fmt::format("found by {} in {}: {}", hunt.finding->failure.oracle,
                                 count_of(hunt.programs, "program"), print(hunt.finding->program.root()));
    } else {
      test.result = Result::failure;
      test.message = "not found in " + count_of(hunt.programs, "program");
      test.body = fmt::format("{}\nReproduce  lockstep faults --fault {} --seed {} --count {}\n",
                              test.message, hunt.fault, report.seed.value_or(0), hunt.programs);
    }
  }
  return tests;
}

/// Whether they are too many is for the verdict to say, so this case only makes them visible.
TestCase test_of_flakes(const OutsideTally& outside) {
  Page page({});
  add_flakes(page, outside);
  return {outside.name + " is not flaky", Result::skipped,
          fmt::format("{} was flaky on {}", outside.name, count_of(outside.flaky, "program")), page.text()};
}

TestCases tests_of(const Report& report) {
  TestCases tests = report.job == Report::Job::replay   ? tests_of_files(report)
                    : report.job == Report::Job::faults ? tests_of_faults(report)
                                                        : tests_of_oracles(report);
  if (report.job == Report::Job::gate) std::ranges::move(tests_of_files(report), std::back_inserter(tests));
  // Without this case, a job that was cut short or checked nothing would look green.
  std::string trouble = report.interrupted ? "the job was interrupted\n" : "";
  for (const std::string& problem : conclude(report).problems) trouble += problem + "\n";
  if (!trouble.empty()) tests.push_back({"the job ran to its end", Result::error, trouble, trouble});

  if (report.outside && report.outside->flaky > 0) tests.push_back(test_of_flakes(*report.outside));

  // GitLab keeps one case of each name.
  std::map<std::string, int> uses;
  for (TestCase& test : tests) {
    if (const int use = ++uses[printable(test.name)]; use > 1) test.name += fmt::format(" ({})", use);
  }
  return tests;
}

/// Escapes what XML cannot hold: most control characters, and U+FFFE and U+FFFF.
std::string xml_text(std::string_view text) {
  std::string shown = printable(text);
  for (const auto& [bytes, escape] : {std::pair{"\xEF\xBF\xBE", "\\uFFFE"}, {"\xEF\xBF\xBF", "\\uFFFF"}}) {
    for (std::size_t at = 0; (at = shown.find(bytes, at)) != std::string::npos;) shown.replace(at, 3, escape);
  }
  return shown;
}

void set(pugi::xml_node node, const char* attribute, std::string_view value) {
  node.append_attribute(attribute) = xml_text(value).c_str();
}

void set_seconds(pugi::xml_node node, double seconds) { set(node, "time", fmt::format("{:.3f}", seconds)); }

void add_test(pugi::xml_node suite, const std::string& suite_name, const TestCase& test) {
  constexpr const char* elements[] = {"system-out", "failure", "error", "skipped"};
  pugi::xml_node node = suite.append_child("testcase");
  set(node, "classname", suite_name);
  set(node, "name", test.name);
  set_seconds(node, test.seconds);
  if (test.message.empty()) return;
  const pugi::xml_node detail = node.append_child(elements[static_cast<std::size_t>(test.result)]);
  if (test.result != Result::passed) set(detail, "message", test.message.substr(0, test.message.find('\n')));
  detail.text() = xml_text(test.body.empty() ? test.message : test.body).c_str();
}

void add_properties(pugi::xml_node suite, const Report& report) {
  if (!report.seed && report.seeded_faults.empty()) return;
  pugi::xml_node properties = suite.append_child("properties");
  const auto add = [&](const char* name, std::string_view value) {
    const pugi::xml_node property = properties.append_child("property");
    set(property, "name", name);
    set(property, "value", value);
  };
  if (report.seed) add("seed", std::to_string(*report.seed));
  for (const std::string& fault : report.seeded_faults) add("fault", fault);
}

}  // namespace
}  // namespace junit

std::string to_junit(const Report& report) {
  using namespace junit;
  const TestCases tests = tests_of(report);
  const auto count = [&](Result result) {
    return std::to_string(std::ranges::count(tests, result, &TestCase::result));
  };
  const std::string name = "lockstep." + std::string(name_of(report.job));

  pugi::xml_document document;
  const pugi::xml_node declaration = document.append_child(pugi::node_declaration);
  set(declaration, "version", "1.0");
  set(declaration, "encoding", "UTF-8");
  pugi::xml_node suites = document.append_child("testsuites");
  pugi::xml_node suite = suites.append_child("testsuite");
  for (const pugi::xml_node node : {suites, suite}) {
    set(node, "name", name);
    set(node, "tests", std::to_string(tests.size()));
    set(node, "failures", count(Result::failure));
    set(node, "errors", count(Result::error));
    set_seconds(node, report.seconds);
  }
  set(suite, "skipped", count(Result::skipped));
  add_properties(suite, report);
  for (const TestCase& test : tests) add_test(suite, name, test);
  if (const std::vector<std::string> remarks = remarks_on(report); !remarks.empty())
    suite.append_child("system-out").text() = xml_text(fmt::format("{}\n", fmt::join(remarks, "\n"))).c_str();

  std::ostringstream out;
  document.save(out, "  ");
  return out.str();
}

}  // namespace lockstep
