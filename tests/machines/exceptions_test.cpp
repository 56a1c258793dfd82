#include "fuzz/check.hpp"
#include "language/lower.hpp"
#include "machines/picture.hpp"
#include "machines/prompts/abortive_translations.hpp"
#include "machines/prompts/mdc_abortive.hpp"
#include "machines/prompts/mex_extended.hpp"
#include "oracles/bisimulation.hpp"
#include "oracles/catalogue.hpp"
#include "oracles/relation.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/running.hpp"

namespace lockstep::testing::exception_machines {
namespace {

std::string on(const std::string& machine, std::string_view source) {
  return describe(answer_on(machine, source).outcome);
}

std::vector<std::string> machines_that_answer(const Selection& selection, std::string_view source) {
  const Comparison comparison = compare(make_plan(selection), parse_program(source));
  CHECK_FALSE(comparison.finding);
  std::vector<std::string> names;
  names.reserve(comparison.answers.size());
  for (const Answer& answer : comparison.answers) names.push_back(answer.machine);
  return names;
}

std::string drawn(Term term) {
  Picture picture;
  picture.field("term").term(term);
  return std::move(picture).finish().registers[0].items[0].text;
}

}  // namespace

TEST_CASE("raise goes to the nearest try of its tag, whose handler is evaluated only then", "[exceptions]") {
  const std::string machine = GENERATE("mex", "mex-extended", "scapi");
  INFO(machine);
  CHECK(on(machine, "(try a (try b (try a (* 2 (throw b 1)) sub1) add1) sub1)") == "2");
  CHECK(on(machine, "(try a 1 (car 0))") == "1");
  CHECK(on(machine, "(try a (try a (throw a 1) (throw a 5)) add1)") == "6");
  CHECK(on(machine, "(try a (throw b 1) add1)") == "error: uncaught");
  CHECK(on(machine, "(try a (throw a 1) 2)") == "error: not-a-function");
}

TEST_CASE("no-prompt on mdc-abortive is uncaught on mex-extended", "[exceptions]") {
  const std::string_view source = "(push-prompt (new-prompt) (display 1) (abort-to (new-prompt) 2))";
  CHECK(answer_on("mdc-abortive", source).outcome == Outcome{.reason = Reason::no_prompt, .output = "1"});
  CHECK(answer_on("mex-extended", source).outcome == Outcome{.reason = Reason::uncaught, .output = "1"});
  CHECK(objections(make_plan({}), source).empty());
}

TEST_CASE("the translations are those of the paper", "[exceptions]") {
  Arena arena;
  const Program program = parse_program("(lambda (p) (abort-to p 1))");
  const Core core = lower(arena, program.root());
  CHECK(drawn(mdc_abortive::machine.translation(arena, core).term) ==
        "(λp. ((λ%p. (λ%v. (takeSC %p (λ_. %v)))) p 1))");
  CHECK(drawn(mex_extended::machine.translation(arena, core).term) ==
        "(λp. ((λ%p. (λ%v. (raise#0 (cons (λ_. %v) %p)))) p 1))");
}

TEST_CASE("a take whose prompt is still to be evaluated is related too", "[exceptions]") {
  // No source program gives one: (λp. pushP p (add1 (takeSC ((λp.p) p) (λ_.7)))) newP
  Arena arena;
  const Term p = variable(arena, 0, &unused_name);
  const Term take = binary(arena, Kind::take_subcont, apply(arena, lambda(arena, &unused_name, p), p),
                           lambda(arena, &unused_name, integer(arena, 7)));
  const Term body =
      binary(arena, Kind::push_prompt, p, apply(arena, primitive(arena, Builtin::add1, 1), take));
  const Core core{apply(arena, lambda(arena, &unused_name, body), &new_prompt_node), feature::abortive, 0, 0};

  std::array<Runtime, 2> runs;
  const auto l = mdc_abortive::machine.start(runs[0], core);
  const auto r = mex_extended::machine.start(runs[1], IntoExceptions(arena, core).translate_program());
  Side left(mdc_abortive::machine, *l, 100);
  Side right(mex_extended::machine, *r, 100);
  Memo memo;
  CHECK_FALSE(drive(*oracle_named("mdc-abortive~mex-extended").relation(memo, *l, *r), left, right).failure);
  CHECK(runs[0].outcome().value == "7");
  CHECK(runs[1].outcome().value == "7");
}

TEST_CASE("the reserved tag and the program's tags pass each other by", "[exceptions]") {
  CHECK(on("mex-extended", "(let ((p (new-prompt))) (push-prompt p (try a (abort-to p 1) add1)))") == "1");
  CHECK(on("mex-extended", "(try a (push-prompt (new-prompt) (throw a 1)) add1)") == "2");

  CheckOptions options{.generator = {.dialects = {Dialect::prompts}, .seed = 1}, .count = 1000};
  for (const auto* form : {"take-subcont", "push-subcont", "push-delim-subcont"})
    options.generator.vocabulary.remove(form);
  const Plan plan = make_plan({.machines = {"mdc", "scapi", "mex-extended"},
                               .oracles = {"answers"},
                               .limits = {.fuel = fuel_for_generated_programs}});
  const Report report = check(plan, options);
  CHECK(report.status() == Status::passed);
  CHECK(report.tally.machines.back().programs > 900);
}

TEST_CASE("from the first non-prompt on, mex-extended is left out", "[exceptions]") {
  const std::string source =
      GENERATE("(push-prompt 1 2)", "(push-prompt 1 (display 2))", "(abort-to 1 (display 2))",
               "(push-prompt 1 (let loop () (loop)))", "(try a (push-prompt 1 (throw a 2)) add1)",
               "(let loop ((i 500)) (if (zero? i) (push-prompt i 2) (loop (sub1 i))))");
  INFO(source);
  const Limits limits{.fuel = 50'000};
  for (const std::string other : {"mdc", "midc", "scapi"})
    CHECK(machines_that_answer({.machines = {other, "mex-extended"}, .limits = limits}, source) ==
          std::vector{other});
  CHECK(std::ranges::count(machines_that_answer({.limits = limits}, source), "mex-extended") == 0);
}

TEST_CASE("the precondition holds where mex-extended finishes only on a second run", "[exceptions]") {
  const std::string_view source = "(let loop ((i 500)) (if (zero? i) (push-prompt i 2) (loop (sub1 i))))";
  const Limits limits{.fuel = answer_on("mdc", source).steps / 2};
  CHECK(machines_that_answer({.machines = {"scapi", "mex-extended"}, .limits = limits}, source).size() == 2);
  const Limits nearly{.fuel = answer_on("mdc", source).steps + 1};
  CHECK(machines_that_answer({.machines = {"mdc", "mex-extended"}, .limits = nearly}, source).size() == 1);
}

TEST_CASE("no other bad argument leaves mex-extended out", "[exceptions]") {
  const std::string source =
      GENERATE("(push-prompt (new-prompt) (car 0))", "(begin (car 0) (push-prompt 1 2))",
               "(abort-to 1 (car 0))", "(if #t 0 (push-prompt 1 2))");
  CHECK(machines_that_answer({.machines = {"midc", "mex-extended"}}, source).size() == 2);
}

TEST_CASE("the relation is checked up to the first non-prompt", "[exceptions]") {
  const Plan plan =
      make_plan({.oracles = {"mdc-abortive~mex-extended"}, .fault = "mdc-abortive/take-keeps-prompt"});
  CHECK_FALSE(
      objections(plan, "(let ((p (new-prompt))) (push-prompt (push-prompt p (abort-to p 0)) 1))").empty());
  CHECK(objections(plan, "(let ((p (new-prompt))) (push-prompt 0 (push-prompt p (abort-to p 0))))").empty());
}

}  // namespace lockstep::testing::exception_machines
