#pragma once

#include <span>
#include <string>
#include <vector>

#include "fuzz/campaign/targets.hpp"

namespace lockstep::campaign {

/// Where, under a corpus, the inputs of the parsers' targets lie, in a folder for each.
inline constexpr std::string_view raw_inputs_folder = "raw";

/// What the target can take of the case files and raw inputs under these folders. Throws InputError if one
/// cannot be read.
std::vector<std::string> seeds_for(const Target& target, std::span<const std::string> corpora);

}  // namespace lockstep::campaign
