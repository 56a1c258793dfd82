#include "oracles/steps/meaning.hpp"

#include <algorithm>

#include "machines/catalogue.hpp"

namespace lockstep::steps {

Meanings::Meanings(const Expr& program, Runtime& run)
    : run_(run), of_program_(outcome_of(program, {})), steps_(run.steps()), work_(run.work()) {}

std::uint64_t Meanings::steps_enough_for(const Expr& state) const {
  // A read-back may bring helpers of its own.
  constexpr std::uint64_t spare = 100'000;
  // Where the program looked a value up, the state may build it anew, from text as long as itself.
  return spare + 4 * (steps_ + 1) * (state.size + std::uint64_t{1});
}

std::optional<Outcome> Meanings::of_state(const Expr& state) {
  const std::uint64_t enough = steps_enough_for(state);
  const std::uint64_t fuel = std::min(enough, fuel_for_written_programs);
  Outcome meaning = outcome_of(state, {.fuel = fuel, .work = fuel + 4 * work_});
  if (meaning.decided()) return meaning;
  const bool loops = fuel == enough && (meaning.reason == Reason::fuel || meaning.reason == Reason::work);
  return loops ? std::optional(Outcome{.reason = Reason::fuel}) : std::nullopt;
}

Outcome Meanings::outcome_of(const Expr& program, const Limits& limits) {
  run_.reset(limits);
  reference_machine().start_from_source(run_, program)->run();
  return run_.outcome();
}

}  // namespace lockstep::steps
