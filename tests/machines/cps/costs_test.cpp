#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"
#include "tests/machines/cps/transformed.hpp"

namespace lockstep::testing::cps_costs {
namespace {

/// So many captures and throws under so many frames.
std::string switches(int count, int depth) {
  return "(define (switch n) (if (zero? n) 0 (begin (call/cc (lambda (k) (k 0))) (switch (- n 1)))))"
         "(define (under d) (if (zero? d) (switch " +
         std::to_string(count) + ") (+ 1 (under (- d 1))))) (under " + std::to_string(depth) + ")";
}

std::uint64_t words_for_a_switch(const std::string& machine, int depth, std::size_t segment_size) {
  const auto words = [&](int count) {
    const Answer answer = answer_on(machine, switches(count, depth), {.segment_size = segment_size});
    REQUIRE(answer.outcome.value == std::to_string(depth));
    return answer.words_copied;
  };
  return words(11) - words(10);
}

}  // namespace

TEST_CASE("a loop of tail calls runs in constant space", "[cps]") {
  const std::string machine =
      GENERATE("cps-stack", "cps-swap", "cps-segmented", "cps-recycling", "cps-one-shot");
  const auto depth_of = [&](const std::string& result, int count) {
    return answer_on(machine,
                     "(define (f n) (if (zero? n) 0 " + result + ")) (f " + std::to_string(count) + ")")
        .max_depth;
  };
  INFO(machine);
  CHECK(depth_of("(f (- n 1))", 1000) == depth_of("(f (- n 1))", 10));
  CHECK(depth_of("(add1 (f (- n 1)))", 1000) == depth_of("(add1 (f (- n 1)))", 10) + 990);
}

TEST_CASE("a switch on cps-swap copies the whole stack out and back", "[cps]") {
  CHECK(words_for_a_switch("cps-swap", 10, 64) == 11 + 11);
  CHECK(words_for_a_switch("cps-swap", 1000, 64) == 1001 + 1001);
}

TEST_CASE("a switch in segments copies at most one out and one back, at any depth", "[cps]") {
  const std::size_t size = GENERATE(from_range(std::begin(segment_sizes), std::end(segment_sizes)));
  const int depth = GENERATE(10, 1000);
  INFO("segments of " << size << " under " << depth);
  for (const std::string machine : {"cps-segmented", "cps-recycling"}) {
    CHECK(words_for_a_switch(machine, depth, size) == 2 * (depth % size + 1));
  }
  CHECK(answer_on("cps-one-shot", switches(10, depth), {.segment_size = size}).words_copied == 0);
}

TEST_CASE("cps-one-shot is shot by a second return, and by nothing else", "[cps]") {
  const Limits limits{.segment_size =
                          GENERATE(from_range(std::begin(segment_sizes), std::end(segment_sizes)))};
  const auto outcome_of = [&](std::string_view source) {
    return answer_on("cps-one-shot", source, limits).outcome;
  };
  CHECK(outcome_of("(add1 (let/cc k (add1 (k 1))))").value == "2");
  CHECK(outcome_of("(let ((k (let/cc k k))) (k add1))").reason == Reason::shot);
  // An empty cache is not flushed, so the continuation of the whole program has no segment to shoot.
  CHECK(outcome_of("(let/cc k (add1 (k 1)))").value == "1");
}

TEST_CASE("a deep nest of operands is stopped by work, not by memory", "[cps]") {
  const std::string source = repeated("(- 1 ", 9'999) + "0" + repeated(")", 9'999);
  CHECK(answer_on("cps-standard", source, {.fuel = 1'000'000}).outcome.reason == Reason::work);
}

}  // namespace lockstep::testing::cps_costs
