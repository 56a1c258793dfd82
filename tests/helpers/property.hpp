#pragma once

#include <sstream>
#include <string>
#include <utility>

#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include "tests/helpers/catch.hpp"

namespace lockstep::testing {

struct PropertyResult {
  bool passed;
  /// RapidCheck's report, with the shrunk counterexample if there is one.
  std::string report;
};

/// Runs a property from a fixed seed. RC_PARAMS plays no part, since `reproduce=` there would let a property
/// pass after no cases at all. Running fewer than `cases` is a failure.
template <class Property>
PropertyResult run_property(const std::string& name, Property property, int cases = 200) {
  namespace detail = rc::detail;
  detail::TestListenerAdapter silent;
  const detail::TestResult result = detail::checkProperty(
      detail::toProperty(std::move(property)), {name, name}, {.seed = 1, .maxSuccess = cases}, silent, {});
  std::ostringstream report;
  detail::printResultMessage(result, report);
  const bool passed =
      result.is<detail::SuccessResult>() && result.get<detail::SuccessResult>().numSuccess == cases;
  return {passed && cases > 0, report.str()};
}

/// The same, as an assertion of the Catch2 test that calls it.
template <class Property>
void check_property(const std::string& name, Property property, int cases = 200) {
  const PropertyResult result = run_property(name, std::move(property), cases);
  INFO(name << ": " << result.report);
  CHECK(result.passed);
}

}  // namespace lockstep::testing
