#include "language/parser_variants.hpp"
#include "lockstep/lockstep.hpp"
#include "machines/faults/fault.hpp"
#include "tests/helpers/catch.hpp"

using namespace lockstep;

TEST_CASE("a checker that has compared nothing says so", "[library]") {
  Checker checker({machine_named("vm"), machine_named("env")});
  CHECK_THAT(checker.why_vacuous().value_or(""), Catch::Contains("answers"));
  CHECK_FALSE(checker.objection_to(parse_program("(call/cc (lambda (k) 1))")));
  CHECK(checker.why_vacuous());
  CHECK_FALSE(checker.objection_to(parse_program("(+ 1 2)")));
  CHECK_FALSE(checker.why_vacuous());
  CHECK_THAT(checker.rules_never_fired(), Catch::VectorContains(std::string("env/shift")));
}

TEST_CASE("a checker refuses machines and oracles that do not fit together", "[library]") {
  const Machine& env = machine_named("env");
  CHECK_THROWS_WITH(Checker({env, env}), Catch::Contains("two machines"));
  CHECK_THROWS_WITH(Checker({env, {.name = "mine"}}), Catch::Contains("no start"));
  CHECK_THROWS_WITH(Checker({env}, {{.name = "mine~env", .machines = {"mine", "env"}}}),
                    Catch::Contains("mine~env"));
}

TEST_CASE("a checker explains a finding by the oracles that it was given, and by no others", "[library]") {
  // It has the name of a machine in the catalogue, and another kind of configuration.
  Machine mine = fault_named("env/closure-keeps-eight").faulty_machine();
  mine.name = "subst";
  struct NeverHolds final : RelationOn<env::State, env::State> {
    using RelationOn::RelationOn;
    bool related(const env::State& /*left*/, const env::State& /*right*/) override { return false; }
    bool own_values(Value /*left*/, Value /*right*/) override { return false; }
  };
  Checker checker({mine, env::machine}, {relation_oracle<NeverHolds>("mine~env", "subst", "env", "")});
  const std::string finding =
      checker
          .objection_to(parse_program(
              "(let ((a 1) (b 0) (c 0) (d 0) (e 0) (f 0) (g 0) (h 0) (i 0)) ((lambda (j) a) 0))"))
          .value_or("");
  CHECK_THAT(finding, Catch::Contains("FINDING  answers") && Catch::Contains("mine~env first breaks here") &&
                          !Catch::Contains("env~subst"));
}

namespace from_source {

/// Subtracts by walking the program as it is written, all in one step.
struct State {
  const Expr* program;
};

std::size_t depth_of(const State& /*state*/) { return 0; }
void draw_state(Picture& /*picture*/, const State& /*state*/) {}

template <int Sign>
struct Transitions {
  using State = from_source::State;

  static std::int64_t value_of(const Expr& expr) {
    if (expr.form == Form::literal) return as<Integer>(expr.literal).number;
    return value_of(expr.child(0)) + Sign * value_of(expr.child(1));
  }
  static State start(Runtime& /*run*/, const Expr& program) { return {&program}; }
  static State step(Runtime& run, const State& state) {
    run.fire(0);
    run.finish(integer(run.arena, value_of(*state.program)));
    return state;
  }
};

constexpr std::string_view rules[] = {"all"};

template <int Sign>
constexpr Machine machine{
    .name = "mine", .rules = rules, .start_from_source = start_from_source_with<Transitions<Sign>>};

}  // namespace from_source

TEST_CASE("a machine can start from the source program", "[library]") {
  const Program program = parse_program("(- 7 (- 2 1))");
  Checker sound({from_source::machine<-1>, env::machine});
  CHECK_FALSE(sound.objection_to(program));
  CHECK_FALSE(sound.why_vacuous());
  CHECK_THAT(Checker({from_source::machine<1>, env::machine}).objection_to(program).value_or(""),
             Catch::Contains("the values differ"));
}

TEST_CASE("a program is lowered only if a machine needs that", "[library]") {
  struct Constant : from_source::Transitions<-1> {
    static State step(Runtime& run, const State& state) {
      run.fire(0);
      run.finish(void_value);
      return state;
    }
  };
  const Machine constant{.name = "constant",
                         .rules = from_source::rules,
                         .features = feature::general,
                         .start_from_source = start_from_source_with<Constant>};
  // `lower` refuses a free variable, and so shows whether it ran.
  const Program open = parse_open_term("x").program;
  CHECK_NOTHROW(Checker({constant}).objection_to(open));
  CHECK_THROWS_AS(Checker({constant, env::machine}).objection_to(open), InputError);
}
