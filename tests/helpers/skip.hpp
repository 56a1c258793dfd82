#pragma once

#include <initializer_list>
#include <string>

// Catch2 2 cannot skip a test. Here a run that skipped one, and in which none failed, exits with status 77,
// after a line that makes ctest show it as skipped.

namespace lockstep::testing {

/// The test should then return.
void skip(const std::string& reason);

/// Skips the test, and gives true, if one of the commands is not installed.
[[nodiscard]] bool skips_without(std::initializer_list<std::string> commands);

}  // namespace lockstep::testing
