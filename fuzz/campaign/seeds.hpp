#pragma once

#include <span>
#include <string>
#include <vector>

#include "fuzz/campaign/targets.hpp"

namespace lockstep::campaign {

/// The subfolder of a corpus that holds the parser targets' raw inputs, in one folder for each target.
inline constexpr std::string_view raw_inputs_folder = "raw";

/// The case files and raw inputs under these folders that the target can take. Throws InputError if one
/// cannot be read.
std::vector<std::string> seeds_for(const Target& target, std::span<const std::string> corpora);

}  // namespace lockstep::campaign
