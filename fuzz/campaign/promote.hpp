#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "fuzz/campaign/folder.hpp"

namespace lockstep::campaign {

/// Copies each finding that the corpus lacks into its folder found/, or under raw/ if it is no program. Gives
/// the new files. Throws InputError or JobError.
std::vector<std::string> promote_findings(const Folder& campaign, const std::string& corpus);

/// Copies at most `most` of the campaign's programs into the corpus's folder coverage/: each time the one
/// that adds most to the behaviours (see feedback.hpp) that the corpus has. It takes only programs that pass
/// and end, and notes their results. Gives the new files. Throws InputError or JobError.
std::vector<std::string> promote_coverage(const Folder& campaign, const std::string& corpus,
                                          std::size_t most);

}  // namespace lockstep::campaign
