#include "reports/results.hpp"

#include <algorithm>

#include "support/enum_table.hpp"

namespace lockstep {

Conclusion Comparison::conclusion() const {
  Report report{.job = Report::Job::run, .tally = {.programs = 1}, .outside = outside};
  if (finding) report.findings = {*finding};
  const auto decided =
      std::ranges::find_if(answers, [](const Answer& answer) { return answer.outcome.decided(); });
  ++report.tally.outcomes[index_of(decided != answers.end() ? decided->outcome.ending() : Ending::undecided)];
  return conclude(report);
}

Status equivalence::Result::status() const {
  if (interrupted) return Status::interrupted;
  if (distinction) return Status::found;
  return compared > 0 ? Status::passed : Status::not_done;
}

}  // namespace lockstep
