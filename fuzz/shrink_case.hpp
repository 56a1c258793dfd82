#pragma once

#include <functional>
#include <string>

#include "adapters/lineup.hpp"
#include "language/case_file.hpp"
#include "reports/report.hpp"

namespace lockstep {

/// Shrinks a program that the user gave. Throws InputError if no oracle of the plan objects to it.
Report shrink_case(const Lineup& lineup, const Case& test_case, const std::string& origin,
                   const std::function<bool()>& interrupted = {});

}  // namespace lockstep
