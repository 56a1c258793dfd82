#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"
#include "tests/helpers/workspace.hpp"

// The space and cost laws of the multi-prompt machines, in frames and words.

namespace lockstep::testing::prompt_costs {
namespace {

/// A program of corpus/costs, with another n.
Answer measure(const std::string& machine, const std::string& name, std::size_t n) {
  std::string source = read_file(source_path("corpus/costs/" + name + ".scm"));
  const std::size_t at = source.find("(define n ");
  REQUIRE(at != std::string::npos);
  source.replace(at, source.find(')', at) - at, "(define n " + std::to_string(n));
  const Answer answer = answer_on(machine, source);
  REQUIRE(answer.outcome.ending() == Ending::value);
  return answer;
}

std::size_t frames_added_by_100_rounds(const std::string& machine, const std::string& name) {
  return measure(machine, name, 200).max_depth - measure(machine, name, 100).max_depth;
}

}  // namespace

TEST_CASE("an abort on scapi copies nothing at 110,000 frames, where a take copies them all", "[costs]") {
  const Answer abort = measure("scapi", "abort-copies-nothing", 110'000);
  CHECK(abort.max_depth > 110'000);
  CHECK(abort.words_copied == 0);
  CHECK(measure("scapi", "take-copies-its-frames", 110'000).words_copied == 330'006);
}

TEST_CASE("a coroutine switch on scapi ignores the depth under its prompt", "[costs]") {
  const Answer shallow = measure("scapi", "coroutine-switch", 0);
  const Answer deep = measure("scapi", "coroutine-switch", 110'000);
  CHECK(deep.max_depth == shallow.max_depth + 110'000);
  CHECK(shallow.words_copied > 0);
  CHECK(deep.words_copied == shallow.words_copied);
}

TEST_CASE("a thread resumed by push-prompt and push-subcont leaks on midc and scapi, not on mdc", "[costs]") {
  CHECK(frames_added_by_100_rounds("mdc", "leak") == 0);
  CHECK(frames_added_by_100_rounds("midc", "leak") == 100);
  // The auxiliary frame, and the one that delivers to it.
  CHECK(frames_added_by_100_rounds("scapi", "leak") == 200);
}

TEST_CASE("push-delim-subcont cures the leak", "[costs]") {
  const std::string machine = GENERATE("mdc", "midc", "scapi");
  INFO(machine);
  CHECK(frames_added_by_100_rounds(machine, "leak-cured") == 0);
}

TEST_CASE("tail calls take constant space on the machines for prompts and exceptions", "[costs]") {
  const std::string machine =
      GENERATE("mdefn", "mdc", "midc", "scapi", "mex", "mdc-abortive", "mex-extended");
  INFO(machine);
  CHECK(measure(machine, "tail-calls", 2'000).max_depth == measure(machine, "tail-calls", 2).max_depth);
  CHECK(answer_on(machine, "(let f ((i 100)) (if (zero? i) 0 (add1 (f (sub1 i)))))").max_depth > 100);
}

TEST_CASE("a handler, and the receiver of a take, run in tail position", "[costs]") {
  const auto depth = [](const std::string& machine, const std::string& body, int n) {
    return answer_on(machine, "(define (f i) (if (zero? i) 0 " + body + ")) (f " + std::to_string(n) + ")")
        .max_depth;
  };
  for (const std::string machine : {"mdc", "midc", "scapi", "mex", "mex-extended"}) {
    INFO(machine);
    CHECK(depth(machine, "(try a (throw a (sub1 i)) f)", 200) ==
          depth(machine, "(try a (throw a (sub1 i)) f)", 2));
  }
  const std::string by_take =
      "(let ((p (new-prompt))) (push-prompt p (take-subcont p (lambda (k) (f (sub1 i))))))";
  for (const std::string machine : {"mdc", "midc", "scapi"})
    CHECK(depth(machine, by_take, 200) == depth(machine, by_take, 2));
}

}  // namespace lockstep::testing::prompt_costs
