#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"
#include "tests/helpers/stepping.hpp"

namespace lockstep::testing::hierarchy {
namespace {

constexpr std::string_view machines[] = {"levels-reduction", "levels-subst", "levels-env",
                                         "levels-definitional"};

void expect(const std::string& source, const std::string& outcome) {
  for (const std::string_view machine : machines) {
    INFO(machine << " on " << source);
    CHECK(Stepped(machine, source).finish() == outcome);
  }
}

}  // namespace

TEST_CASE("a shift stops at the nearest reset of its level or above, for every pair of levels", "[levels]") {
  for (unsigned reset = 1; reset <= highest_level; ++reset) {
    for (unsigned shift = 1; shift <= highest_level; ++shift) {
      expect("(+ 100 (reset-level " + std::to_string(reset) + " (* 2 (shift-level " + std::to_string(shift) +
                 " k (k (k 1))))))",
             reset >= shift ? "104" : "304");
    }
  }
}

TEST_CASE("a resume brings back the lower resets that were captured, under one of its own level",
          "[levels]") {
  expect("(list 1 (reset (list 2 (begin (shift-level 3 k (list 3 (k 0))) (shift j 4)))))", "(3 (1 4))");
  expect("(list 1 (reset (list 2 (begin (shift-level 3 k (list 3 (k 0))) (shift-level 3 j 4)))))", "(3 4)");
  expect("(list 1 (reset (list 2 (begin (shift-level 3 k (list 3 (k 0))) (shift-level 4 j 4)))))", "4");
}

TEST_CASE("a value climbs through the empty contexts, one step for each", "[levels]") {
  CHECK(Stepped("cek", "0").rules() == "constant stop ");
  for (const std::string_view machine : {"levels-env", "levels-definitional"}) {
    CHECK(Stepped(machine, "0").rules() == "constant leave stop ");
    CHECK(Stepped(machine, "(reset-level 3 0)").rules() ==
          "reset constant leave climb climb pop leave climb climb stop ");
  }
}

TEST_CASE("the hierarchy runs deep programs at its highest level", "[levels]") {
  const std::string source =
      "(define (f n) (if (zero? n) (shift-level 16 k (k (k 0))) (add1 (reset (f (- n 1)))))) (f 110000)";
  for (const std::string_view machine : {"levels-subst", "levels-env", "levels-definitional"}) {
    CHECK(Stepped(machine, source).finish() == "220000");
  }
  CHECK(Stepped("levels-reduction", source, {.work = 500'000}).finish() == "undecided: work");
}

TEST_CASE("every oracle of the hierarchy holds on resets of all sixteen levels, nested either way",
          "[levels]") {
  std::string rising = "(shift-level 9 k (k (k (shift-level 16 j (j (j 1))))))";
  std::string falling = rising;
  for (unsigned level = 1; level <= highest_level; ++level) {
    rising = nest(1, "(add1 (reset-level " + std::to_string(level) + " ", rising, "))");
    falling = nest(1, "(add1 (reset-level " + std::to_string(highest_level + 1 - level) + " ", falling, "))");
  }
  CHECK(objections(make_plan({}), rising).empty());
  CHECK(objections(make_plan({}), falling).empty());
  expect(rising, answer_on("mdc", rising).outcome.value);
}

}  // namespace lockstep::testing::hierarchy
