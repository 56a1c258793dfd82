#include "reports/finding_trace.hpp"

#include "fuzz/findings/investigate.hpp"
#include "fuzz/hunt.hpp"
#include "oracles/catalogue.hpp"
#include "reports/html.hpp"
#include "tests/reports/samples.hpp"

namespace lockstep::testing {

TEST_CASE("The trace of each seeded fault's witness ends at the step that its finding names", "[reports]") {
  for (const Fault& fault : all_faults()) {
    INFO(fault.name);
    const Plan plan = plan_for(fault);
    const Program program = parse_program(fault.witness);
    Harness harness(plan);
    const std::span<const Failure> failures = harness.test_every_way(program.root());
    REQUIRE_FALSE(failures.empty());
    const Finding finding = explain(plan, program, failures.front());
    const Trace trace = trace_of(finding, &plan, 5);
    REQUIRE_FALSE(trace.rows.empty());
    CHECK(trace.rows.size() <= 5);
    const Failure* const broken = finding.broken_step();
    CHECK(ends_at_break(trace) == (broken != nullptr));
    if (broken == nullptr) continue;
    CHECK(trace.rows.back()[0].back().step == broken->snapshots.front().step);
    // Other oracles may object to a run that is not the program's own, such as a resumed one.
    const Oracle& oracle = oracle_named(broken->oracle);
    if (oracle.relation == nullptr && oracle.kind != OracleKind::invariant) continue;
    const bool has_earlier_steps = trace.rows.size() > 1 || trace.rows[0][0].size() > 1;
    CHECK(has_earlier_steps == (broken->snapshots.front().step > 1));
  }
}

TEST_CASE("A finding's trace follows the relation that explains it, even if it was not asked for",
          "[reports]") {
  const auto [plan, report] =
      sample_of({.machines = {"env", "subst"}, .oracles = {"answers"}, .fault = "subst/resume-drops-context"},
                "(add1 (shift k (add1 (k 0))))");
  const Trace trace = trace_of(report.findings.at(0), &plan, 50);
  CHECK(trace.relation == "env~subst");
  CHECK(ends_at_break(trace));
  CHECK(trace.rows.front()[0].front().step == 1);
}

TEST_CASE("Without the plan that found it, a finding shows its broken step and no other", "[reports]") {
  const Finding finding = broken_sample().report.findings.at(0);
  const Plan without_the_fault = make_plan({});
  for (const Plan* plan : {static_cast<const Plan*>(nullptr), &without_the_fault}) {
    const Trace trace = trace_of(finding, plan, 50);
    REQUIRE(trace.rows.size() == 1);
    CHECK(ends_at_break(trace));
    CHECK(trace.rows[0][1].at(0).rule == "resume");
  }
}

TEST_CASE("A stored finding is stepped under the fault that its command names", "[reports]") {
  Report report = broken_sample().report;
  CHECK(occurrences(to_html(report), "env~subst</b> holds") == 0);
  report.findings.at(0).command = "lockstep replay case.scm --fault subst/resume-drops-context";
  CHECK(occurrences(to_html(report), "env~subst</b> holds") == 1);
}

TEST_CASE("A finding with no broken step is stepped only towards its own answers", "[reports]") {
  const Plan plan = make_plan({});
  Finding finding{.program = parse_program("(add1 1)"),
                  .failure = {.oracle = "answers", .machines = {"mdc", "mine"}}};
  CHECK(trace_of(finding, &plan, 50).rows.empty());
  finding.answers = {{"mdc", {.value = "3"}}};
  CHECK(trace_of(finding, &plan, 50).rows.empty());
  finding.answers = {{"mdc", {.value = "2"}}};
  CHECK_FALSE(trace_of(finding, &plan, 50).rows.empty());
}

TEST_CASE("A break late in a long run makes a small page", "[reports]") {
  const auto [plan, report] =
      sample_of({.machines = {"env", "subst"}, .fault = "subst/resume-drops-context"},
                "(letrec ((f (lambda (n) (if (= n 0) (shift k (k 0)) (add1 (f (- n 1))))))) (f 1000))");
  const std::string page = to_html(report, &plan);
  CHECK(report.findings.at(0).broken_step()->snapshots.front().step > 10'000);
  CHECK(occurrences(page, "class=\"snapshot\"") > 100);
  CHECK(occurrences(page, "Earlier steps are left out") == 1);
  CHECK(page.size() < 200'000);
}

}  // namespace lockstep::testing
