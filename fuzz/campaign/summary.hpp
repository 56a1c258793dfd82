#pragma once

#include <span>

#include "fuzz/campaign/folder.hpp"

namespace lockstep::campaign {

/// The runs as one. Its seconds are those during which at least one of them was going, and its history is
/// laid out along those.
RunRecord total_of(std::vector<RunRecord> runs);

/// Leaves out points once there are too many, but never the first or the last.
void thin(History& history);

/// All that the folder holds. Findings come in the order in which they were found. Throws InputError if a
/// file is damaged.
Report summarise(const Folder& folder, const Replayers& replayers = {});

}  // namespace lockstep::campaign
