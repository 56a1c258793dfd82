#pragma once

#include <string>

#include "tests/reports/samples.hpp"

namespace lockstep::testing {

/// Markup, the ends of every context that text could stand in, controls, and bytes that are not UTF-8.
inline const std::string hostile =
    "</script></title></pre>\"'><img src=x onerror=alert(1)>]]><!--&amp;{}\x1B[2J\x07\x7F\xC2\x9B\xE2\x80\xAE"
    "\xEF\xBF\xBF\xFF\xC0\xAF\xED\xA0\x80" +
    std::string(1, '\0') + "end";

/// How it begins and ends wherever people read it.
inline const std::string hostile_start =
    R"(</script></title></pre>"'><img src=x onerror=alert(1)>]]><!--&amp;{}\x1B[2J)";
inline const std::string hostile_end = R"(\xFF\xC0\xAF\xED\xA0\x80\x00end)";

/// A replay with that text in every place that a program, a file or an outside implementation can reach.
inline Sample hostile_sample() {
  Sample sample = sample_of({.machines = {"env", "subst"}, .fault = "subst/resume-drops-context"},
                            "(begin (display \"</script><img src=x onerror=alert(1)>\") (shift k (k 0)))");
  Report& report = sample.report;
  report.job = Report::Job::replay;
  Finding& finding = report.findings.at(0);
  finding.file = finding.command = finding.failure.cause = hostile;
  finding.origin = "from " + hostile;
  finding.sent = hostile;
  const Reply reply{.value = hostile, .output = hostile, .detail = hostile, .errors = hostile};
  finding.answers.push_back({hostile, {.value = hostile, .output = hostile}});
  finding.answers.push_back({.machine = hostile, .reply = reply});
  report.outside = {
      .name = hostile, .not_sent = {{hostile, 1}}, .flaky = 1, .flakes = {{hostile, {}, reply, hostile}}};
  report.cases = {{hostile, Status::found, hostile},
                  {"a" + hostile, Status::bad_input, hostile},
                  {"b" + hostile, Status::not_done, hostile},
                  {"c" + hostile}};
  report.problems = {hostile};
  report.tally.machines.push_back({hostile, 1, 0, {{hostile, 0}}});
  report.tally.oracles.push_back({hostile, 1, 1, 0});
  return sample;
}

}  // namespace lockstep::testing
