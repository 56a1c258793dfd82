#pragma once

#include <optional>
#include <string>

#include "language/program.hpp"
#include "oracles/steps/reductions.hpp"
#include "oracles/steps/reported.hpp"
#include "oracles/verdict.hpp"

// The two sides of a step, for people.

namespace lockstep::steps {

/// The reduction semantics, in the place of a machine's name.
inline constexpr std::string_view semantics_name = "semantics";

/// A state of the outside machine, and what has been made of it.
struct SeenState {
  std::string_view text;
  /// Unset if the text cannot be read.
  std::optional<Program> program = {};
  std::optional<Outcome> meaning = {};
};

/// `before` is the last state before this step, and `expected` the term whose difference from the state is to
/// be marked. Any of the three may be null.
Snapshot picture_of(const ReportedStep& step, const SeenState* state, const SeenState* before = nullptr,
                    const Expr* expected = nullptr);

/// The semantics after so many reductions. If there is a `given` term, the difference from it is marked.
StepSnapshot snapshot_of(const Reduction& reached, std::uint64_t reductions, const Expr* given = nullptr);

/// "25", "an error (arity)" or "no end in sight", and any output.
std::string in_words(const Outcome& meaning);

}  // namespace lockstep::steps
