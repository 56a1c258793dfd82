#pragma once

#include <optional>
#include <string>

namespace lockstep {

/// The cores that this process may run on, or as many as its cgroup's CPU quota pays for, if that is fewer.
unsigned usable_cores();

/// The tightest CPU quota on this process's cgroup and those above it, in cores, rounded up. `root` is the
/// folder that holds proc/ and sys/.
std::optional<unsigned> cores_in_quota(const std::string& root = "/");

}  // namespace lockstep
