#pragma once

#include "machines/razor/expression.hpp"

// Structural recursion. The pending subtractions are on the host's stack, so the evaluation is one step in
// which many rules fire.

namespace lockstep::razor::direct {

/// Under more subtractions than this, a run is undecided.
inline constexpr std::size_t deepest = 4096;

struct Returned {
  Term expression;
  Number value;
};

struct State {
  Term expression;
  /// What each call gave, the last first. Empty before the evaluation.
  Stack<Returned> calls;
};

inline std::size_t depth_of(const State& /*state*/) { return 0; }
void draw_state(Picture& picture, const State& state);

enum class Rule : std::uint8_t { start, lit, diff, stop };

struct Rules {
  /// eval (Lit n) = n
  static Number lit(Number n) { return n; }

  /// eval (Diff e e') = eval e − eval e'
  template <class Eval>
  static Number diff(Runtime& run, Term e, Term e_prime, Eval eval) {
    const Number m = eval(e);
    return minus(run, m, eval(e_prime));
  }
};

template <class R>
struct Transitions {
  using State = direct::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return State{core.term, {}};
  }

  static State step(Runtime& run, State state) {
    if (!state.calls.empty()) {
      run.fire(Rule::stop);
      finish(run, state.calls.top().value);
      return state;
    }
    eval(run, state.expression, 0, state.calls);
    return state;
  }

  static Number eval(Runtime& run, Term e, std::size_t depth, Stack<Returned>& calls) {
    if (stack_is_low()) return on_fresh_stack([&] { return eval(run, e, depth, calls); });
    if (depth > deepest) run.stop(Reason::depth);
    if (!run.has_fuel()) run.stop(Reason::fuel);
    if (!run.running()) return 0;
    run.note_depth(depth);
    run.fire(is_lit(e) ? Rule::lit : Rule::diff);
    const auto inner = [&](Term part) { return eval(run, part, depth + 1, calls); };
    const Number value = is_lit(e) ? R::lit(number_of(e)) : R::diff(run, left_of(e), right_of(e), inner);
    calls = push(run.arena, Returned{e, value}, calls);
    return value;
  }
};

extern const Machine machine;

}  // namespace lockstep::razor::direct
