#include "support/cores.hpp"

#include "tests/helpers/catch.hpp"
#include "tests/helpers/workspace.hpp"

namespace lockstep::testing {

TEST_CASE("the tightest quota of cgroups version 2 counts, rounded up", "[cores]") {
  const Workspace root;
  root.write("proc/self/cgroup", "0::/jobs/one\n");
  root.write("sys/fs/cgroup/jobs/one/cpu.max", "max 100000\n");
  CHECK_FALSE(cores_in_quota(root.path("")));
  root.write("sys/fs/cgroup/jobs/cpu.max", "250000 100000\n");
  CHECK(cores_in_quota(root.path("")) == 3U);
  root.write("sys/fs/cgroup/jobs/one/cpu.max", "10000 100000\n");
  CHECK(cores_in_quota(root.path("")) == 1U);
}

TEST_CASE("a quota of cgroups version 1 counts where a container has it at the top", "[cores]") {
  const Workspace root;
  root.write("proc/self/cgroup", "3:cpuset:/box\n2:cpu,cpuacct:/box\n0::/\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  CHECK_FALSE(cores_in_quota(root.path("")));
  root.write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "200000\n");
  CHECK(cores_in_quota(root.path("")) == 2U);
}

TEST_CASE("missing or garbled cgroup files set no quota", "[cores]") {
  const Workspace root;
  CHECK_FALSE(cores_in_quota(root.path("")));
  root.write("proc/self/cgroup", "0::/\n");
  root.write("sys/fs/cgroup/cpu.max", GENERATE("", "lots", "100000 0", "100000"));
  CHECK_FALSE(cores_in_quota(root.path("")));
}

}  // namespace lockstep::testing
