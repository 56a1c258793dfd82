#include "lockstep/generators/cps_rapidcheck.hpp"

#include <algorithm>

#include <rapidcheck/Random.h>
#include <rapidcheck/shrinkable/Create.h>

#include "lockstep/generators/cps_terms.hpp"
#include "lockstep/generators/reductions.hpp"

namespace lockstep {

rc::Gen<Program> cps_programs(std::uint32_t max_size) {
  const Vocabulary words = Vocabulary{}.within(info(Dialect::callcc).features);
  const auto smaller = [words](const Program& program) {
    return rc::Seq<Program>([all = Reductions(program, words)]() mutable -> rc::Maybe<Program> {
      if (const Expr* const next = all.next()) return Program::copy_of(*next);
      return rc::Nothing;
    });
  };
  return [=](rc::Random random, int size) {
    constexpr std::uint64_t smallest_term = 4;
    const std::uint64_t reach = std::uint64_t{max_size} * std::max(size, 0) / rc::kNominalSize;
    const auto limit = static_cast<std::uint32_t>(std::min<std::uint64_t>(max_size, smallest_term + reach));
    Choices choices(random.next(), 0);
    Arena arena;
    const Expr* const program = cps_program(arena, choices, {.vocabulary = words, .size = limit});
    return rc::shrinkable::shrinkRecur(Program::copy_of(*program), smaller);
  };
}

}  // namespace lockstep
