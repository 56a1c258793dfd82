#pragma once

#include "adapters/lineup.hpp"
#include "language/case_file.hpp"
#include "reports/results.hpp"

namespace lockstep {

/// Throws InputError if no machine can run the program, or the outside implementation lacks something in it.
Comparison compare(const Lineup& lineup, const Case& test_case);

inline Comparison compare(const Lineup& lineup, const Program& program) {
  return compare(lineup, Case{program});
}

}  // namespace lockstep
