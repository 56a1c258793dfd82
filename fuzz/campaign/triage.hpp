#pragma once

#include <functional>
#include <optional>

#include "fuzz/campaign/fuzzer.hpp"

namespace lockstep::campaign {

/// Shrinks a pending finding, and names it after the cause that is left. Unset for a time-out or a want of
/// memory that does not happen again. It runs what may crash, so it belongs in a child.
std::optional<FindingRecord> triage(FindingRecord pending, const Fuzzer& fuzzer,
                                    const std::function<bool()>& should_stop);

/// Whether a filed finding of a fuzz target fails again, under its own settings. It too belongs in a child.
bool still_fails(const FindingRecord& record, const Fuzzer& fuzzer);

/// Takes out ever shorter runs of bytes, for as long as what is left still fails.
std::string shrink_bytes(std::string bytes, const std::function<bool(const std::string&)>& still_fails,
                         const std::function<bool()>& should_stop);

}  // namespace lockstep::campaign
