#pragma once

#include <string>

#include "reports/report.hpp"

namespace lockstep {

/// JUnit XML as Jenkins and GitLab read it: a test case for each oracle, case file or seeded fault. It has a
/// failure or an error exactly when the report's status is not `passed`.
std::string to_junit(const Report& report);

}  // namespace lockstep
