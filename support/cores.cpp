#include "support/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>

namespace lockstep {
namespace {

/// In cores. A group without a quota has "max" or -1 in its place.
std::optional<double> quota_of(const std::filesystem::path& group) {
  double quota = 0;
  double period = 0;
  if (std::ifstream version_2(group / "cpu.max"); version_2) {
    version_2 >> quota >> period;
  } else {
    std::ifstream(group / "cpu.cfs_quota_us") >> quota;
    std::ifstream(group / "cpu.cfs_period_us") >> period;
  }
  return quota > 0 && period > 0 ? std::optional(quota / period) : std::nullopt;
}

}  // namespace

std::optional<unsigned> cores_in_quota(const std::string& root) {
  namespace fs = std::filesystem;
  double tightest = HUGE_VAL;
  std::ifstream groups(fs::path(root) / "proc/self/cgroup");
  // Each line is ID:CONTROLLERS:PATH. Version 2 of cgroups names no controllers.
  for (std::string id, controllers, path; std::getline(groups, id, ':') &&
                                          std::getline(groups, controllers, ':') &&
                                          std::getline(groups, path);) {
    if (!controllers.empty() && ("," + controllers + ",").find(",cpu,") == std::string::npos) continue;
    // In a container the top of the mount is often the container's own group, so the top counts too.
    fs::path group = fs::path(root) / "sys/fs/cgroup" / controllers;
    tightest = std::min(tightest, quota_of(group).value_or(HUGE_VAL));
    for (const fs::path& name : fs::path(path).relative_path()) {
      group /= name;
      tightest = std::min(tightest, quota_of(group).value_or(HUGE_VAL));
    }
  }
  return tightest < CPU_SETSIZE ? std::optional(static_cast<unsigned>(std::ceil(tightest))) : std::nullopt;
}

unsigned usable_cores() {
  cpu_set_t set;
  const unsigned cores =
      ::sched_getaffinity(0, sizeof set, &set) == 0 ? static_cast<unsigned>(CPU_COUNT(&set)) : 1;
  return std::min(cores, cores_in_quota().value_or(cores));
}

}  // namespace lockstep
