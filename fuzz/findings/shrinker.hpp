#pragma once

#include <cstddef>
#include <functional>
#include <optional>

#include "generators/vocabulary.hpp"
#include "language/program.hpp"

namespace lockstep {

struct ShrinkOptions {
  /// Whether a candidate still shows the failure. Candidates are closed, and in no refused mixture.
  std::function<bool(const Expr&)> still_fails;
  /// Asked between candidates. If it says yes, the best program so far is the result.
  std::function<bool()> should_stop;
  /// No candidate introduces a form or builtin outside this vocabulary.
  Vocabulary vocabulary;
  /// Whether `still_fails` is too slow to ask thousands of times. Unset, it is slow if it never confirms a
  /// failure within a millisecond, or once it has taken two seconds in all.
  std::optional<bool> is_slow;
  /// Gives the seconds that `still_fails` has taken so far. If unset, real time is used; an estimate from
  /// counts makes the result the same on every run.
  std::function<double()> clock;
};

struct Shrunk {
  Program program;
  /// How often `still_fails` was asked.
  std::size_t attempts;
};

/// Reduces a failing program until no single reduction still fails, then searches for a smaller one by way of
/// programs that are no simpler. The clock only limits that search, which is brief if `still_fails` is slow.
Shrunk shrink(const Program& failing, const ShrinkOptions& options);

}  // namespace lockstep
