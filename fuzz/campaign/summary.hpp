#pragma once

#include <span>

#include "fuzz/campaign/folder.hpp"

namespace lockstep::campaign {

/// Combines the runs into one record. Its seconds, and the time axis of its history, count only the time
/// during which at least one run was going.
RunRecord total_of(std::vector<RunRecord> runs);

/// Leaves out points once there are too many, but never the first or the last.
void thin(History& history);

/// All that the folder holds. Findings come in the order in which they were found. Damaged files are named in
/// it, and passed over.
Report summarise(const Folder& folder, const Replayers& replayers = {});

}  // namespace lockstep::campaign
