#include "generators/generate.hpp"
#include "language/parser.hpp"
#include "language/printer.hpp"
#include "oracles/steps/check.hpp"
#include "oracles/steps/difference.hpp"
#include "oracles/steps/reductions.hpp"
#include "oracles/steps/state_sizes.hpp"
#include "tests/helpers/catch.hpp"

namespace lockstep::steps {
namespace {

using Catch::Contains;
using Texts = std::vector<std::string>;

constexpr Oracles by_meaning{.meaning = true};
constexpr Oracles by_reductions{.meaning = true, .reduction = true};

Texts reducts_of(const Expr& program) {
  Arena arena;
  Texts reducts;
  for (auto next = reduce(Syntax(arena), program); next; next = reduce(Syntax(arena), *next->term))
    reducts.push_back(print(*next->term));
  return reducts;
}

/// The rules are r1, r2 and so on. An empty text is a step with no state.
ReportedSteps steps_with(const Texts& states) {
  ReportedSteps reported;
  for (const std::string& state : states) {
    reported.list.push_back({"r" + std::to_string(reported.list.size() + 1)});
    if (!state.empty()) reported.list.back().state = state;
  }
  return reported;
}

StepVerdict verdict_on(std::string_view program, const ReportedSteps& reported, const Oracles& oracles,
                       std::optional<std::string_view> output = {}) {
  Runtime run;
  return check({"mine", program, reported, true, output}, oracles, run);
}

/// "ORACLE CAUSE", or nothing.
std::string objection_in(const StepVerdict& verdict) {
  return verdict.failure ? verdict.failure->oracle + " " + verdict.failure->cause : "";
}

std::string objection_to(std::string_view program, const Texts& states,
                         const Oracles& oracles = by_reductions) {
  return objection_in(verdict_on(program, steps_with(states), oracles));
}

TEST_CASE("each rule of the semantics is one reduction", "[steps]") {
  CHECK(reducts_of(parse_program("(+ 1 (shift k (k (sub1 3))))").root()) ==
        Texts{"((lambda (x) (reset (+ 1 x))) (sub1 3))", "((lambda (x) (reset (+ 1 x))) 2)",
              "(reset (+ 1 2))", "(reset 3)", "3"});
  CHECK(reducts_of(parse_program("(* 2 (reset-level 3 (add1 (reset (shift-level 2 k k)))))").root()) ==
        Texts{"(* 2 (reset-level 3 (lambda (x) (reset-level 2 (add1 (reset x))))))",
              "(* 2 (lambda (x) (reset-level 2 (add1 (reset x)))))"});
  CHECK(reducts_of(parse_program("(1 (add1 1))").root()) == Texts{"(1 2)"});
}

TEST_CASE("the semantics and the reference agree at every reduction, in programs that go deep", "[steps]") {
  const GeneratorOptions options{.dialects = {Dialect::shift, Dialect::levels},
                                 .vocabulary = fragment_of({})};
  Runtime run;
  Arena arena;
  std::size_t long_runs = 0;
  for (std::uint64_t number = 2000; number < 2400; ++number, arena.reset()) {
    const Expr& program = *generate(arena, options, number);
    const StateSizes sizes = state_sizes_of(program, run, {.fuel = 1000});
    if (!run.outcome().decided()) continue;
    const Texts reducts = reducts_of(program);
    INFO(print(program));
    REQUIRE(objection_to(print(program), reducts).empty());
    long_runs += reducts.size() >= 20 ? 1 : 0;
    for (const std::string& reduct : reducts) REQUIRE(parse_program(reduct).size() <= sizes.largest + 1);
  }
  CHECK(long_runs > 160);
}

TEST_CASE("terms are the same up to the names of bound variables", "[steps]") {
  const auto differs = [](std::string_view a, std::string_view b) {
    return first_difference(parse_program(a).root(), parse_program(b).root());
  };
  CHECK_FALSE(differs("(lambda (x) (shift k (k x)))", "(lambda (k) (shift x (x k)))"));
  CHECK(differs("(lambda (x) (lambda (y) x))", "(lambda (x) (lambda (x) x))") == Path{0, 0});
  CHECK(differs("(reset 1)", "(reset-level 2 1)") == Path{});
  CHECK(differs("(+ 1 2)", "(- 1 2)") == Path{});
  CHECK(differs("(+ 1 2)", "(+ 1 \"2\")") == Path{1});
  const Snapshot::Item item = marked_at(parse_program("(+ 1 (add1 22))").root(), {1, 0});
  CHECK(item.text.substr(item.mark_begin, item.mark_end - item.mark_begin) == "22");
}

TEST_CASE("a step may stand still or reduce once", "[steps]") {
  const std::string program = "(add1 (add1 (add1 0)))";
  const StepVerdict verdict =
      verdict_on(program, steps_with({program, "(add1 (add1 1))", "(add1 2)", "3", "3"}), by_reductions);
  CHECK_FALSE(verdict.failure);
  CHECK(verdict.meaning.checks == 5);
  CHECK(verdict.reduction.checks == 5);
  CHECK(objection_to("5", {}).empty());
  CHECK(objection_to(program, {"(add1 2)", "3"}) ==
        "steps~reduction step 1 (r1): its state skips ahead by 2 reductions, where it may make 1");
  CHECK_THAT(objection_to(program, {"(add1 (add1 1))", program}), Contains("steps~reduction step 2 (r2)"));
  CHECK_THAT(objection_to(program, {"(add1 (add1 2))"}),
             Contains("steps-meaning step 1 (r1): its state gives 4"));
  CHECK(objection_to(program, {"(+ 2 1)"}, by_meaning).empty());
}

TEST_CASE("steps with no state pass their allowance on, and no further", "[steps]") {
  const std::string program = "(add1 (add1 (add1 0)))";
  CHECK(objection_to(program, {"", "", "3"}).empty());
  CHECK_THAT(objection_to(program, {"", "3"}), Contains("step 2"));
  CHECK_THAT(objection_to(program, {"", "", program, "(add1 2)", "3"}), Contains("step 4"));
  CHECK(objection_to(program, {"(add1 2)", "3"}, {true, true, 2}).empty());
}

TEST_CASE("the last state is the value or the stuck term, unless the list is cut", "[steps]") {
  const std::string program = "(add1 (add1 (add1 0)))";
  CHECK_THAT(objection_to(program, {}), Contains("step 0 (start): the list ends here"));
  CHECK_THAT(objection_to(program, {"(add1 (add1 1))"}), Contains("step 1 (r1): the list ends here"));
  CHECK_THAT(objection_to(program, {"(add1 (add1 1))", ""}), Contains("step 2 (r2): the list ends here"));
  CHECK(objection_to(program, {"(add1 (add1 1))", "(add1 2)", ""}).empty());
  CHECK(objection_to("(1 (add1 0))", {"(1 1)"}).empty());
  ReportedSteps cut = steps_with({"(add1 (add1 1))"});
  cut.is_cut = true;
  CHECK_FALSE(verdict_on(program, cut, by_reductions).failure);
}

TEST_CASE("a state writes the rest of the output", "[steps]") {
  const std::string program = R"((begin (display "é") (display 2) 3))";
  const auto objection = [&](const std::string& state, std::uint64_t written,
                             std::string_view output = "é2") {
    return objection_in(verdict_on(program, {{{"write", state, written}}}, by_meaning, output));
  };
  CHECK(objection("(begin (display 2) 3)", 2).empty());
  CHECK_THAT(objection("(begin (display 2) 3)", 0), Contains("step 1 (write)"));
  CHECK_THAT(objection("3", 2), Contains(R"(its state writes "")"));
  CHECK_THAT(objection("3", 9), Contains("'written' is 9"));
  CHECK_THAT(objection("(begin (display 2) 3)", 2, "ab2"), Contains(R"(so far is "ab")"));
}

TEST_CASE("a state that loops, is open, is huge or is no program names its step", "[steps]") {
  const auto objection = [](const std::string& state) {
    return objection_to("(add1 1)", {"(add1 1)", state}, by_meaning);
  };
  CHECK_THAT(objection("((lambda (x) (x x)) (lambda (x) (x x)))"),
             Contains("step 2 (r2): its state does not end within"));
  CHECK(objection("(define (f n) (if (zero? n) 2 (f (sub1 n)))) (f 3000)").empty());
  CHECK_THAT(objection("(add1 y)"), Contains("step 2 (r2): its state is not closed: y is free"));
  CHECK_THAT(objection("(add1 1"), Contains("step 2 (r2): its state cannot be read"));
  CHECK_THAT(objection(" "), Contains("step 2 (r2): its state cannot be read"));
  CHECK_THAT(objection("2" + std::string(most_bytes_in_a_state, ' ')),
             Contains("step 2 (r2)") && Contains("over 1 MiB"));
  CHECK(objection("2" + std::string(most_bytes_in_a_state - 1, ' ')).empty());
}

TEST_CASE("a trace has a row for each state, and ends at the break", "[steps]") {
  const auto traced = [](const Texts& states, std::size_t rows) {
    Runtime run;
    const ReportedSteps reported = steps_with(states);
    return trace({"mine", "(add1 (add1 (add1 0)))", reported}, by_reductions, run, rows);
  };
  const Trace whole = traced({"", "(add1 2)", "3"}, 10);
  REQUIRE(whole.rows.size() == 3);
  CHECK(whole.rows[1][0].size() == 2);
  CHECK(whole.rows[1][1].size() == 2);
  CHECK(traced({"", "(add1 2)", "3"}, 2).is_cut_short);
  for (const Texts& states :
       {Texts{"(add1 (add1 1))", "(add1 2)", "4", "4"}, Texts{"(add1 (add1 1))", "(add1 2)", "(add1 2)"}}) {
    const Trace broken = traced(states, 2);
    REQUIRE(broken.rows.size() == 2);
    CHECK(broken.skipped_rows == 2);
    CHECK(broken.rows[0][0].back().step == 2);
    CHECK(broken.rows[1][0].back().step == 3);
  }
}

TEST_CASE("states that double at each call are seen to be huge without being made", "[steps]") {
  Runtime run;
  const Program program = parse_program(
      "(let loop ((n 40) (f (lambda (x) x))) (if (zero? n) 0 (loop (sub1 n) (lambda (x) (f (f x))))))");
  CHECK(state_sizes_of(program.root(), run, {}).largest > 1e12);
}

}  // namespace
}  // namespace lockstep::steps
