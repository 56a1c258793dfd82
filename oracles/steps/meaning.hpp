#pragma once

#include <optional>

#include "language/runtime.hpp"
#include "language/syntax.hpp"

namespace lockstep::steps {

/// What states mean: how each ends when the reference runs it as a program.
class Meanings {
 public:
  /// Runs state 0. It resets `run`, as each later call does.
  Meanings(const Expr& program, Runtime& run);

  const Outcome& of_program() const { return of_program_; }
  std::uint64_t steps_of_program() const { return steps_; }

  /// Far more than a faithful state can take.
  std::uint64_t steps_enough_for(const Expr& state) const;

  /// Nothing if that cannot be told. It is undecided by fuel only if it has had enough.
  std::optional<Outcome> of_state(const Expr& state);

  /// Whether a state with this meaning ends as the program does. As in answers, all errors are alike.
  bool ends_alike(const Outcome& meaning) const {
    return meaning.ending() == of_program_.ending() && meaning.value == of_program_.value;
  }

 private:
  Outcome outcome_of(const Expr& program, const Limits& limits);

  Runtime& run_;
  Outcome of_program_;
  std::uint64_t steps_;
  std::uint64_t work_;
};

}  // namespace lockstep::steps
