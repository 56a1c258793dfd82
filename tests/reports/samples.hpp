#pragma once

#include "fuzz/findings/investigate.hpp"
#include "language/parser.hpp"
#include "oracles/harness.hpp"
#include "reports/report.hpp"
#include "tests/helpers/catch.hpp"

namespace lockstep::testing {

/// A job of one program, and the plan that it ran under.
struct Sample {
  Plan plan;
  Report report;
};

inline Sample sample_of(const Selection& selection, std::string_view source) {
  Sample sample{make_plan(selection)};
  const Program program = parse_program(source);
  Harness harness(sample.plan);
  const std::span<const Failure> failures = harness.test_every_way(program.root());
  if (!failures.empty()) sample.report.findings.push_back(explain(sample.plan, program, failures.front()));
  sample.report.tally = harness.tally();
  return sample;
}

inline Sample passing_sample() { return sample_of({}, "(reset (add1 (shift k (k (k 1)))))"); }

/// env~subst breaks at step 7, the resume, though the answers agree.
inline Sample broken_sample() {
  return sample_of({.machines = {"env", "subst", "mdc"}, .fault = "subst/resume-drops-context"},
                   "(shift k (k 0))");
}

inline std::size_t occurrences(std::string_view text, std::string_view piece) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(piece, at)) != std::string_view::npos; at += piece.size()) ++count;
  return count;
}

}  // namespace lockstep::testing
