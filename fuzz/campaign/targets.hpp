#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "fuzz/campaign/settings.hpp"

namespace lockstep::campaign {

inline constexpr std::string_view reader_target = "reader";
inline constexpr std::string_view suspension_target = "suspension";

/// One thing for libFuzzer to feed: a family of machines, or a parser.
struct Target {
  std::string name;
  /// For a family: its machines and their oracles, the other machines that those name, and the reference.
  std::optional<Plan> plan;
  /// With the dialects that the family runs.
  GeneratorOptions generator;

  /// Of the files that hold its inputs.
  std::string_view extension() const { return plan ? ".scm" : ".bin"; }
  /// In bytes.
  std::size_t longest_input() const;
};

/// One for each family in which these settings leave something to check, and then the parsers.
std::vector<Target> all_targets(const Settings& settings);

/// Throws InputError, with the nearest name, if there is none.
Target target_named(const Settings& settings, std::string_view name);

/// Those named. With no names, those on which the settings bear: a fault or a choice of machines, oracles or
/// dialects leaves out the parsers, and a fault leaves out the families that never run it, and puts its own
/// first. Throws InputError if nothing is left.
std::vector<Target> chosen_targets(const Settings& settings, std::span<const std::string> names);

/// How a program is stored as an input.
std::string input_of(const Expr& program);

/// Sixteen hexadecimal digits, which name a file after its contents.
std::string digest_of(std::string_view bytes);

}  // namespace lockstep::campaign
