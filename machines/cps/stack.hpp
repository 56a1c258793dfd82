#pragma once

#include "language/delta.hpp"
#include "machines/cps/terms.hpp"
#include "machines/execution.hpp"
#include "support/stack.hpp"

// Danvy's stack machine, for programs whose continuations are all second class.

namespace lockstep::cps::stack {

/// Each is a λv.e.
using Frames = Stack<Term>;

struct State {
  Frames frames;
  Term term;
};

inline std::size_t depth_of(const State& state) { return state.frames.size(); }
void draw_state(Picture& picture, const State& state);

enum class Rule : std::uint8_t { start, call, tail_call, delta, receive, pop, stop };

/// The only continuation that this machine can bind to a k is ⋆, which is why it cannot run call/cc.
struct Rules {
  /// φ, (λx.λ⋆.e) t (λv.e') → (λv.e')·φ, e[t/x]
  static State call(Runtime& run, Frames phi, Term f, Value t, Term c) {
    return {push(run.arena, c, phi), enter(run, f, t, star)};
  }

  /// φ, (λx.λ⋆.e) t ⋆ → φ, e[t/x]
  static State tail_call(Runtime& run, Frames phi, Term f, Value t) { return {phi, enter(run, f, t, star)}; }

  /// φ, prim t c → φ, c δ(prim,t)
  static State delta(Runtime& run, Frames phi, Value constant, Value t, Term c) {
    const Value result = lockstep::delta(run, constant, t);
    return {phi, result == nullptr ? nullptr : give(run.arena, c, result)};
  }

  /// φ, (λv.e) t → φ, e[t/v]
  static State receive(Runtime& run, Frames phi, Term c, Value t) { return {phi, cps::receive(run, c, t)}; }

  /// (λv.e)·φ, ⋆ t → φ, e[t/v]
  static State pop(Runtime& run, Frames phi, Value t) {
    return {phi.rest(), cps::receive(run, phi.top(), t)};
  }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = stack::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return {{}, enter(run, core.term, void_value, star)};
  }

  static State step(Runtime& run, const State& state) {
    const auto& e = as<Serious>(state.term);
    const Frames phi = state.frames;
    const Term c = e.continuation;
    if (e.function != nullptr) {
      if (!is_function(e.function)) {
        run.fire(Rule::delta);
        return R::delta(run, phi, e.function, e.argument, c);
      }
      if (c == star) {
        run.fire(Rule::tail_call);
        return R::tail_call(run, phi, e.function, e.argument);
      }
      run.fire(Rule::call);
      return R::call(run, phi, e.function, e.argument, c);
    }
    if (c != star) {
      run.fire(Rule::receive);
      return R::receive(run, phi, c, e.argument);
    }
    if (!phi.empty()) {
      run.fire(Rule::pop);
      return R::pop(run, phi, e.argument);
    }
    run.fire(Rule::stop);
    run.finish(e.argument);
    return state;
  }
};

extern const Machine machine;

}  // namespace lockstep::cps::stack
