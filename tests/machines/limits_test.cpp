#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"

// No machine may crash, or hold up the rest, on a program that is deep or has no end.

namespace lockstep::testing::limits {
namespace {

std::vector<Answer> answers_to(const std::string& source, const Limits& bounds,
                               const std::string& oracles = "all") {
  const Comparison comparison =
      compare(make_plan({.oracles = {oracles}, .limits = bounds}), parse_program(source));
  CHECK_FALSE(comparison.finding);
  return comparison.answers;
}

/// Every machine gives the value or names a limit that it has by design.
void expect_value(const std::vector<Answer>& answers, std::string_view value) {
  for (const Answer& answer : answers) {
    INFO(answer.machine << ": " << describe(answer.outcome));
    const Reason reason = answer.outcome.reason;
    CHECK((answer.outcome.value == value || reason == Reason::work || reason == Reason::depth));
    if (answer.machine == "mdc" || answer.machine == "vm") CHECK(answer.outcome.value == value);
  }
}

std::string nested(std::string_view open, std::string_view middle, std::string_view close, int depth) {
  std::string text;
  for (int i = 0; i < depth; ++i) text += open;
  text += middle;
  for (int i = 0; i < depth; ++i) text += close;
  return text;
}

}  // namespace

TEST_CASE("a recursion 110,000 deep gives its answer", "[limits]") {
  expect_value(answers_to("(define (f n) (if (zero? n) 0 (add1 (f (sub1 n))))) (f 110000)", {}, "answers"),
               "110000");
}

TEST_CASE("programs at the nesting limit run under every oracle", "[limits]") {
  const Limits bounds{.fuel = 1'000'000};
  expect_value(answers_to(nested("(- ", "0", " 1)", 9'999), bounds), "-9999");
  expect_value(answers_to(nested("(reset ", "1", ")", 9'999), bounds), "1");
  expect_value(answers_to(nested("(lambda (x) ", "x", ")", 9'998), bounds), "#<procedure>");
}

TEST_CASE("a program without end is undecided on every machine", "[limits]") {
  const std::string source =
      GENERATE("(let loop () (loop))", "(let grow () (add1 (grow)))", "(let grow () (add1 (reset (grow))))",
               R"((let double ((s "ab")) (double (string-append s s))))",
               "(let double ((l '(1))) (display l) (double (cons l l)))");
  for (const Answer& answer : answers_to(source, {.fuel = 100'000})) {
    INFO(source << " on " << answer.machine);
    CHECK(is_machine_limit(answer.outcome.reason));
    CHECK(answer.outcome.output.size() <= max_output_bytes);
  }
}

TEST_CASE("a run stops at its limit of memory", "[limits]") {
  const Limits bounds{.memory = std::size_t{1} << 20};
  for (const Answer& answer : answers_to("(let grow ((l '())) (grow (cons 1 l)))", bounds)) {
    INFO(answer.machine);
    CHECK(answer.outcome.reason == Reason::memory);
  }
}

TEST_CASE("a value too long to print is undecided", "[limits]") {
  const std::string_view source =
      "(let double ((l '(1)) (n 40)) (if (zero? n) l (double (cons l l) (sub1 n))))";
  CHECK(answer_on("mdc", source).outcome.reason == Reason::memory);
}

}  // namespace lockstep::testing::limits
