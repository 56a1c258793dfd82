#include <catch2/catch.hpp>

#include "lockstep/fuzz/behaviours.hpp"
#include "lockstep/generators/generate.hpp"

using namespace lockstep;

namespace {

void take_census(Census& census, GeneratorOptions options, std::uint64_t first, std::uint64_t count) {
  options.kind = GeneratorKind::typed;
  Arena arena;
  for (std::uint64_t number = first; number < first + count; ++number) {
    arena.reset();
    census.add(*generate(arena, options, number));
  }
}

bool can_resume(Dialect dialect) {
  return info(dialect).features.meets(feature::shift | feature::callcc | feature::subconts | feature::zero);
}

}  // namespace

TEST_CASE("typed programs end in values, and resume continuations or catch what they throw", "[generators]") {
  const DialectInfo row = GENERATE(from_range(dialects()));
  // The small programs at the start of a run, and those of full size.
  const std::uint64_t first = GENERATE(0, 2'000);
  CAPTURE(row.name, first);
  Census census;
  take_census(census, {.dialects = {row.dialect}}, first, 400);
  CHECK(census.percent(Behaviour::value) >= 90);
  if (can_resume(row.dialect)) {
    CHECK(census.percent(Behaviour::resume) >= 50);
  } else if (row.features.meets(feature::exceptions | feature::abortive)) {
    CHECK(census.percent(Behaviour::jump) >= 50);
  } else {
    CHECK(census.count(Behaviour::resume) + census.count(Behaviour::jump) == 0);
  }
}

TEST_CASE("typed programs do as well in a small vocabulary", "[generators]") {
  GeneratorOptions options{.dialects = {Dialect::shift, Dialect::callcc, Dialect::prompts}};
  for (const char* name : {"set!", "strings", "symbols", "lists", "let", "define", "display", "let/cc"}) {
    options.vocabulary.remove(name);
  }
  Census census;
  take_census(census, options, 2'000, 400);
  CHECK(census.percent(Behaviour::value) >= 90);
  CHECK(census.percent(Behaviour::resume) >= 50);
}
