#pragma once

#include <string>
#include <vector>

#include "reports/report.hpp"

namespace lockstep {

struct Conclusion {
  Status status;
  /// The report's own problems and damaged files, and then why it does not amount to a pass.
  std::vector<std::string> problems;
};

/// The one function that decides a verdict, for every command and every format.
Conclusion conclude(const Report& report);

/// Why a search with these counts has checked too little to pass, or nothing if it has checked enough.
std::string shortfall_of_search(const Tally& tally);
std::string shortfall_of_search(const OutsideTally& outside);

}  // namespace lockstep
