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

  /// The settings as `--name=value` flags, which libFuzzer ignores. Defaults are left out.
  std::vector<std::string> flags() const;
  /// The flags that `replay` needs too, with each name and value as separate words.
  std::vector<std::string> replay_flags() const;
  /// Applies a flag as `flags` writes it; false for an unknown flag. Throws InputError for a bad value.
  bool take(std::string_view flag);
};

/// Throws InputError for a flag that `Settings::flags` does not write.
Settings settings_from(std::span<const std::string> flags);

}  // namespace lockstep::campaign
