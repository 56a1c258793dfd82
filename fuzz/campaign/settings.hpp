#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "generators/generate.hpp"
#include "oracles/plan.hpp"

namespace lockstep::campaign {

/// What the targets test, and with which programs.
struct Settings {
  Selection selection{.limits = {.fuel = fuel_for_generated_programs}};
  /// Its seed plays no part.
  GeneratorOptions generator;

  /// As `--name=value`, which libFuzzer passes over. Defaults are left out.
  std::vector<std::string> flags() const;
  /// Those that `replay` needs too, as it is given them.
  std::vector<std::string> replay_flags() const;
  /// Says whether it is one of `flags`. Throws InputError for a bad value.
  bool take(std::string_view flag);
};

/// Throws InputError for a flag that `Settings::flags` does not write.
Settings settings_from(std::span<const std::string> flags);

}  // namespace lockstep::campaign
