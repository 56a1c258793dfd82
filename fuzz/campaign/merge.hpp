#pragma once

#include <span>
#include <string>

#include "fuzz/campaign/folder.hpp"

namespace lockstep::campaign {

/// Adds the sources to the campaign in `destination`, which need not exist, and gives its summary. A source
/// is a campaign, or a file with what `check --format json` printed. The result depends on neither their
/// order nor on how often each is merged. Throws InputError, before it writes, for a bad source, and
/// JobError.
Report merge(std::span<const std::string> sources, const std::string& destination,
             const Replayers& replayers = {});

}  // namespace lockstep::campaign
