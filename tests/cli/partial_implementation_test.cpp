#include "tests/cli/json_output.hpp"
#include "tests/helpers/skip.hpp"

// An implementation that does only part of its job must not look as if it had done it all.

namespace lockstep::testing::partial_implementation {
namespace {

using Catch::Contains;

/// Guile, behind a filter that answers for it whenever the program matches a pattern of the shell.
std::string filtered_guile(const Workspace& here, const std::string& pattern, const std::string& outcome) {
  here.write("filter.sh", "while IFS= read -r line; do case $line in " + pattern + R"() echo '{"outcome":")" +
                              outcome + R"(","output":""}' ;; *) printf '%s\n' "$line" | (cd )" +
                              source_path("adapters/shipped") +
                              " && guile-3.0 --no-auto-compile -s guile.scm) ;; esac; done\n");
  return here.write("filtered.toml", R"(command = ["sh", "filter.sh"]
mode = "server"
dialects = ["shift"]
order = "unspecified"
timeout = "20s"
)");
}

}  // namespace

TEST_CASE("replay says which cases were never sent", "[cli]") {
  if (testing::skips_without({"guile-3.0"})) return;
  const Workspace here;
  here.write("cases/sent.scm", "(reset 1)");
  here.write("cases/unsent.scm", ";; expect: 1\n(reset0 1)");
  const Exit exit = here.lockstep({"replay", "cases", "--against", "guile", "--junit", "cases.xml"});
  CHECK(exit.status == 0);
  CHECK_THAT(exit.out, Contains("1 passed, 0 failed, 1 skipped (not sent to guile)"));
  CHECK_THAT(read_file(here.path("cases.xml")), Contains("<skipped"));
}

TEST_CASE("a server that leaves most programs undecided does not pass", "[cli]") {
  if (testing::skips_without({"guile-3.0"})) return;
  const Workspace here;
  const Exit exit = here.lockstep(
      {"check", "--against", filtered_guile(here, "*shift*", "undecided"), "--seed", "1", "--count", "60"});
  CHECK(exit.status == 3);
  CHECK_THAT(exit.err, Contains("decided"));
}

TEST_CASE("probe reports a shift that cannot resume, and keeps its dialect", "[cli]") {
  if (testing::skips_without({"guile-3.0"})) return;
  const Workspace here;
  const Exit exit = here.lockstep({"probe", filtered_guile(here, "*'(shift k (k '*", "error")});
  CHECK(exit.status == 1);
  CHECK_THAT(exit.out, Contains("dialects = [\"shift\"") && Contains("(shift k (k 1))"));
}

}  // namespace lockstep::testing::partial_implementation
