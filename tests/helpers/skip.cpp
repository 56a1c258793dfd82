#include "tests/helpers/skip.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include <fmt/format.h>

#include "adapters/process.hpp"

namespace lockstep::testing {
namespace {

/// What Automake, Meson and others take for a skip.
constexpr int skipped_status = 77;

int skipped_tests = 0;

void correct_exit_status(int status, void* /*unused*/) {
  const bool only_skipped = status == 0 && skipped_tests > 0;
  if (only_skipped)
    fmt::print("But {} skipped, and so not all that was asked for has passed.\n", skipped_tests);
  std::fflush(nullptr);
  if (only_skipped) std::_Exit(skipped_status);
  // Catch2 2 exits with the number of failures, which must not be taken for a skip.
  if (status == skipped_status) std::_Exit(1);
}

[[maybe_unused]] const int is_registered = ::on_exit(correct_exit_status, nullptr);

}  // namespace

void skip(const std::string& reason) {
  fmt::print("Skipped: {}\n", reason);
  ++skipped_tests;
}

bool skips_without(std::initializer_list<std::string> commands) {
  const auto* const missing =
      std::ranges::find_if(commands, [](const std::string& name) { return !find_executable(name, "/"); });
  if (missing != commands.end()) skip(*missing + " is not installed");
  return missing != commands.end();
}

}  // namespace lockstep::testing
