#include "generators/cps_terms.hpp"

#include "fuzz/findings/investigate.hpp"
#include "fuzz/replay.hpp"
#include "generators/rapidcheck.hpp"
#include "generators/rapidcheck_options.hpp"
#include "language/printer.hpp"
#include "tests/helpers/property.hpp"
#include "tests/helpers/running.hpp"
#include "tests/helpers/workspace.hpp"
#include "tests/machines/cps/transformed.hpp"

namespace lockstep::testing::cps_terms {
namespace {

Recipe recipe_of(std::uint32_t size) {
  return {.vocabulary = Vocabulary{}.within(info(Dialect::callcc).features), .size = size};
}

Program drawn(const Recipe& recipe, std::uint64_t number) {
  Arena arena;
  Choices choices(1, number);
  return Program::copy_of(*cps_program(arena, choices, recipe));
}

Plan cps_plan(const std::string& fault = "") {
  return make_plan(
      {.machines = {"mdc", "cps-standard", "cps-swap", "cps-segmented", "cps-recycling", "cps-one-shot"},
       .fault = fault,
       .limits = {.fuel = fuel_for_generated_programs}});
}

/// The shapes that the paper's transformation never makes.
struct OutOfTurn {
  int calls_with_outer_k = 0;
  int returns_after_a_call = 0;
  int bare_receivers = 0;

  explicit OutOfTurn(Term program) { visit(program); }

  void visit(Term t) {
    if (t == nullptr || !cps::is_function(t)) return;
    Term body = as<cps::Function>(t).body;
    for (std::uint32_t own = 0;; ++own) {
      const auto& e = as<cps::Serious>(body);
      visit(e.function);
      visit(e.argument);
      if (e.continuation->kind == Kind::variable) {
        const bool is_outer = as<Variable>(e.continuation).index() != own;
        calls_with_outer_k += is_outer && e.function != nullptr ? 1 : 0;
        returns_after_a_call += is_outer && e.function == nullptr && own > 0 ? 1 : 0;
        return;
      }
      bare_receivers += e.function == nullptr ? 1 : 0;
      body = as<cps::Receiver>(e.continuation).body;
    }
  }
};

/// Reads a program by the table in cps_terms.hpp alone, with no lowering and no transformation.
class ByTheTable {
 public:
  explicit ByTheTable(Arena& arena) : arena_(arena) {}

  Term function(const Name& x, const Expr& let_cc) {
    scope_.insert(scope_.begin(), {let_cc.name(), x});
    const Term body = serious(let_cc.last());
    scope_.erase(scope_.begin(), scope_.begin() + 2);
    return cps::function(arena_, cps::Sort::named, &x, &let_cc.name(), body);
  }

 private:
  Term serious(const Expr& e) {
    if (e.form == Form::call) return passed(e.last(), trivial(e.child(0)));
    scope_.insert(scope_.begin(), e.name());
    const Term rest = serious(e.last());
    scope_.erase(scope_.begin());
    return passed(e.child(0), cps::receiver(arena_, &e.name(), rest));
  }

  Term passed(const Expr& e, Term c) {
    if (e.form == Form::builtin_call)
      return cps::serious(arena_, primitive(arena_, e.builtin, 1), trivial(e.last()), c);
    if (e.form == Form::call) return cps::serious(arena_, trivial(e.child(0)), trivial(e.last()), c);
    return cps::give(arena_, c, trivial(e));
  }

  Term trivial(const Expr& t) {
    if (t.form == Form::literal) return t.literal;
    if (t.form == Form::lambda) return function(t.name(), t.last());
    const auto index = std::ranges::find(scope_, t.name()) - scope_.begin();
    return variable(arena_, static_cast<std::uint32_t>(index), &t.name());
  }

  Arena& arena_;
  std::vector<Name> scope_;
};

}  // namespace

TEST_CASE("CPS terms are closed, and keep to the recipe's size and vocabulary", "[cps]") {
  const std::vector<std::string_view> gone = GENERATE(values<std::vector<std::string_view>>(
      {{}, {"let/cc"}, {"let", "+", "add1", "display"}, {"let/cc", "call/cc"}, {"lambda"}}));
  for (std::uint32_t number = 0; number < 600; ++number) {
    Recipe recipe = recipe_of(number == 0 ? 50'000 : 1 + number % 150);
    for (const std::string_view word : gone) recipe.vocabulary.remove(word);
    const Program program = drawn(recipe, number);
    const std::string text = print(program.root());
    INFO(text);
    REQUIRE(program.size() <= recipe.size);
    REQUIRE(recipe.vocabulary.allows(program.root()));
    REQUIRE(parse_program(text).root() == program.root());
  }
}

TEST_CASE("the transformation gives exactly the term that a program spells", "[cps]") {
  Recipe recipe = recipe_of(100);
  recipe.vocabulary.unary = true;
  for (std::uint64_t number = 0; number < 500; ++number) {
    Transformed program(drawn(recipe, number));
    INFO(print(program.program.root()));
    REQUIRE(cps::same_term(program.term,
                           ByTheTable(program.arena).function(unused_name, program.program.root())));
  }
}

TEST_CASE("spelled programs reach terms that the paper's transformation cannot", "[cps]") {
  std::array<int, 3> reached{};
  for (std::uint64_t number = 0; number < 500; ++number) {
    Transformed program(drawn(recipe_of(100), number));
    const OutOfTurn spelled(program.term);
    reached[0] += spelled.calls_with_outer_k > 0 ? 1 : 0;
    reached[1] += spelled.returns_after_a_call > 0 ? 1 : 0;
    reached[2] += spelled.bare_receivers > 0 ? 1 : 0;

    // Under a λ, the same program spells nothing.
    Core wrapped = program.core;
    wrapped.term = lambda(program.arena, &unused_name, wrapped.term);
    const OutOfTurn plain(cps::into_cps(program.arena, wrapped).term);
    REQUIRE(plain.calls_with_outer_k + plain.returns_after_a_call + plain.bare_receivers == 0);
  }
  for (const int programs : reached) CHECK(programs >= 100);
}

TEST_CASE("CPS terms pass every oracle at every segment size, and most give a value", "[cps]") {
  Harness harness(cps_plan());
  std::uint64_t number = 0;
  const auto property = [&] {
    const Program program = *programs({.kind = GeneratorKind::cps});
    RC_ASSERT(harness.test(program.root(), number++).empty());
  };
  check_property("CPS terms", property, 2000);
  CHECK(harness.tally().outcomes[static_cast<std::size_t>(Ending::value)] > 1800);
}

TEST_CASE("a finding on a CPS term is shrunk, saved and replayed", "[cps]") {
  const Plan plan = cps_plan("cps-swap/call-ignores-swap");
  Harness harness(plan);
  std::optional<Finding> found;
  for (std::uint64_t number = 0; number < 2000 && !found; ++number) {
    const Program program = drawn(recipe_of(120), number);
    if (const auto failures = harness.test(program.root(), number); !failures.empty())
      found = investigate(plan, program, failures.front());
  }
  if (!found) {
    FAIL("no CPS term shows the fault");
    return;
  }
  INFO(print(found->program.root()));
  CHECK(found->program.size() <= 16);
  CHECK(OutOfTurn(Transformed(found->program).term).calls_with_outer_k > 0);

  const Workspace here;
  save(*found, here.path("findings"), {});
  CHECK(replay(plan, std::vector{found->file}).status() == Status::found);
  CHECK(replay(cps_plan(), std::vector{found->file}).status() == Status::passed);
}

TEST_CASE("RapidCheck shrinks a CPS term", "[cps]") {
  std::size_t last_failing_size = 0;
  const auto no_call_is_out_of_turn = [&] {
    const Transformed program(*programs({.kind = GeneratorKind::cps}));
    if (OutOfTurn(program.term).calls_with_outer_k == 0) return;
    last_failing_size = program.program.size();
    RC_FAIL("a call passes an outer k");
  };
  CHECK_FALSE(run_property("in turn", no_call_is_out_of_turn).passed);
  CHECK((0 < last_failing_size && last_failing_size <= 9));
}

}  // namespace lockstep::testing::cps_terms
