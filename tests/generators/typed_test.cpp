#include <map>

#include <catch2/catch.hpp>

#include "lockstep/generators/generate.hpp"
#include "lockstep/language/lower.hpp"
#include "lockstep/language/value.hpp"
#include "lockstep/machines/catalogue.hpp"
#include "lockstep/machines/prompts/mdc.hpp"

using namespace lockstep;

namespace {

/// What the reference machine did with some programs, each in percent of them.
struct Shares {
  double values = 0;
  double unspecified = 0;
  double wrong_counts = 0;
  double resumed = 0;
  double resumed_twice = 0;
  double several_resumed = 0;
  double deep_resumed = 0;
};

/// Every dialect reaches `mdc` as takes and pushes of subcontinuations.
void watch(const Expr& program, Runtime& run, Shares& shares, double weight) {
  Arena arena;
  const Machine& machine = reference_machine();
  run.reset({.fuel = fuel_for_generated_programs});
  const auto execution = machine.start(run, machine.translation(arena, lower(arena, program)));
  const bool has_call_cc = features_of(program).meets(feature::callcc);
  std::map<const mdc::Subcontinuation*, int> pushes;
  while (execution->running()) {
    const Term focus = state_of<mdc::State>(*execution).focus;
    execution->step();
    const auto rule = static_cast<mdc::Rule>(run.last_rule());
    if (!execution->running() || (rule != mdc::Rule::push && rule != mdc::Rule::push_delim)) continue;
    ++pushes[&as<mdc::Subcontinuation>(as<Binary>(focus).first)];
  }
  int resumed = 0;
  int most = 0;
  std::size_t deepest = 0;
  for (auto [k, count] : pushes) {
    // call/cc takes up to the first prompt made, and pushes that back at once. That is no resume.
    if (has_call_cc && as<Numbered>(k->prompt).number == 0 && --count == 0) continue;
    ++resumed;
    most = std::max(most, count);
    deepest = std::max(deepest, k->frames.size());
  }
  shares.values += run.answer() != nullptr ? weight : 0;
  shares.unspecified += run.reason() == Reason::unspecified || run.reason() == Reason::overflow ? weight : 0;
  shares.wrong_counts += run.reason() == Reason::arity ? weight : 0;
  shares.resumed += resumed > 0 ? weight : 0;
  shares.resumed_twice += most > 1 ? weight : 0;
  shares.several_resumed += resumed > 1 ? weight : 0;
  shares.deep_resumed += deepest >= 24 ? weight : 0;
}

Shares measure(GeneratorOptions options, std::uint64_t first, int count) {
  options.kind = GeneratorKind::typed;
  Shares shares;
  Arena arena;
  Runtime run;
  for (int i = 0; i < count; ++i) {
    arena.reset();
    watch(*generate(arena, options, first + i), run, shares, 100.0 / count);
  }
  return shares;
}

bool has_continuations(Dialect dialect) {
  return info(dialect).features.meets(feature::shift | feature::callcc | feature::subconts | feature::zero);
}

}  // namespace

TEST_CASE("typed programs end in values, and resume continuations", "[generators]") {
  const DialectInfo row = GENERATE(from_range(dialects()));
  // The small programs at the start of a run, and those of full size.
  const std::uint64_t first = GENERATE(0, 2'000);
  CAPTURE(row.name, first);
  const Shares shares = measure({.dialects = {row.dialect}}, first, 400);
  CHECK(shares.values >= 90);
  CHECK(shares.unspecified <= 1);
  CHECK(shares.wrong_counts == 0);
  if (!has_continuations(row.dialect)) {
    CHECK(shares.resumed == 0);
    return;
  }
  CHECK(shares.resumed >= 50);
  if (first == 0) return;
  CHECK(shares.resumed_twice >= 20);
  CHECK(shares.several_resumed >= 40);
  CHECK(shares.deep_resumed >= 1);
}

TEST_CASE("typed programs do as well in a small vocabulary", "[generators]") {
  GeneratorOptions options{.dialects = {Dialect::shift, Dialect::callcc, Dialect::prompts}};
  for (const char* name : {"set!", "strings", "symbols", "lists", "let", "define", "display", "let/cc"}) {
    options.vocabulary.remove(name);
  }
  const Shares shares = measure(options, 2'000, 400);
  CHECK(shares.values >= 90);
  CHECK(shares.resumed >= 50);
}

// The figures in docs/generators.md.
TEST_CASE("print what typed programs do", "[.figures]") {
  for (const DialectInfo& row : dialects()) {
    const Shares shares = measure({.dialects = {row.dialect}}, 0, 20'000);
    CHECK(shares.values >= 90);
    std::printf("| `%s` | %.1f | %.0f | %.0f | %.0f | %.0f |\n", std::string(row.name).c_str(), shares.values,
                shares.resumed, shares.resumed_twice, shares.several_resumed, shares.deep_resumed);
  }
}
