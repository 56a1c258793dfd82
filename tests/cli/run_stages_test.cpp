#include "tests/cli/json_output.hpp"

// run --show, --suspend and --resume

namespace lockstep::testing::run_stages {

using Catch::Contains;

constexpr const char* program =
    "(define n 0) (display 'a) (+ 1 (reset (* 2 (shift k (set! n 3) (display 'b) (k (k n))))))";

TEST_CASE("run shows each stage", "[cli]") {
  const Workspace here;
  const auto shown = [&](const char* stage, const char* source) {
    return here.lockstep({"run", "--show", stage, "-e", source}).out;
  };
  CHECK(shown("core", "(let ((x 1)) (reset (+ x (shift k 'a))))") ==
        "((λx. (reset (+ x (shift k. 'a)))) 1)\n");
  CHECK_THAT(shown("prompts", "(shift k 1)"), Contains("takeSC") && Contains("newP"));
  CHECK_THAT(shown("cps", "(lambda (f) (f (f 1)))"), Contains("f 1 (λ"));
  CHECK_THAT(shown("code", "(reset (shift k 5))"),
             Contains("Reset") && Contains("Shift") && Contains("Const 5"));
  CHECK(json_from(here, {"run", "--show", "core", "-e", "1"}, 0).at("text") == "1\n");
}

TEST_CASE("run refuses a stage that the program does not pass through", "[cli]") {
  const Workspace here;
  CHECK(here.lockstep({"run", "--show", "cps", "-e", "(reset 1)"}).status == 2);
  CHECK(here.lockstep({"run", "--show", "code", "-e", "(let/cc k 1)"}).status == 2);
  CHECK_THAT(here.lockstep({"run", "--show", "cor", "-e", "1"}).err, Contains("'core'"));
}

TEST_CASE("a suspended run goes on in a new process, any number of times", "[cli]") {
  const Workspace here;
  CHECK(json_from(here, {"run", "-e", program, "--suspend", "saved"}, 0).at("runs").at(0).at("output") ==
        "a");
  for (int time = 0; time < 2; ++time) {
    const auto run = json_from(here, {"run", "-e", program, "--resume", "saved"}, 0).at("runs").at(0);
    CHECK(run.at("value") == "13");
    CHECK(run.at("output") == "ab");
  }
}

TEST_CASE("a suspension that does not fit gets exit 2 and the cause", "[cli]") {
  const Workspace here;
  REQUIRE(here.lockstep({"run", "-e", program, "--suspend", "saved"}).status == 0);
  std::string bytes = read_file(here.path("saved"));
  here.write("short", bytes.substr(0, bytes.size() / 2));
  bytes[bytes.size() / 2] ^= 1;
  here.write("flipped", bytes);
  const auto refusal = [&](const char* source, const char* file) {
    const Exit exit = here.lockstep({"run", "-e", source, "--resume", file});
    CHECK(exit.status == 2);
    return exit.err;
  };
  CHECK_THAT(refusal(program, "short"), Contains("cut short"));
  CHECK_THAT(refusal(program, "flipped"), Contains("flipped") && Contains("damaged"));
  CHECK_THAT(refusal("(shift k 1)", "saved"), Contains("another program"));
  CHECK_THAT(refusal(program, "absent"), Contains("absent"));
}

TEST_CASE("a run that captures nothing writes no suspension", "[cli]") {
  const Workspace here;
  CHECK(here.lockstep({"run", "-e", "(+ 1 2)", "--suspend", "saved"}).status == 3);
  CHECK_FALSE(here.has("saved"));
}

}  // namespace lockstep::testing::run_stages
