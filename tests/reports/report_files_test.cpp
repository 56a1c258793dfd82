#include <catch2/catch.hpp>

#include "tests/support/workspace.hpp"

namespace lockstep::testing {

using Catch::Contains;

TEST_CASE("trace --html writes a page beside its text", "[reports]") {
  const Workspace workspace;
  const Exit exit =
      workspace.lockstep({"trace", "-e", "(shift k (k 0))", "--machines", "env,subst", "--fault",
                          "subst/resume-drops-context", "--html", "new/folder/trace.html"});
  CHECK(exit.status == 1);
  CHECK_THAT(exit.out, Contains("FINDING"));
  CHECK_THAT(read_file(workspace.path("new/folder/trace.html")),
             Contains("(shift k (k 0))") && Contains("env~subst</b> breaks here"));
}

}  // namespace lockstep::testing
