#pragma once

#include "language/delta.hpp"
#include "machines/cps/terms.hpp"
#include "machines/execution.hpp"

// Danvy's standard machine: continuations are substituted like any other value.

namespace lockstep::cps::standard {

using Contraction = Term (*)(Runtime&, const Serious& redex);

struct State {
  Term term;
  /// The machine's β, so that the laws can apply it anywhere in a term.
  Contraction contract;
};

/// It has no stack: the continuation is part of the term.
inline std::size_t depth_of(const State& /*state*/) { return 0; }
void draw_state(Picture& picture, const State& state);

enum class Rule : std::uint8_t { start, beta, delta, receive, stop };

struct Rules {
  /// λk.e → e[k_init/k]
  static Term start(Runtime& run, Term program) { return enter(run, program, void_value, k_init); }

  /// (λx.λk.e) t c → e[t/x, c/k]
  /// (λv.e) t → e[t/v]
  static Term contract(Runtime& run, const Serious& e) {
    return e.function != nullptr ? enter(run, e.function, e.argument, e.continuation)
                                 : receive(run, e.continuation, e.argument);
  }

  /// prim t c → c δ(prim,t)
  static Term delta(Runtime& run, Value constant, Value t, Term c) {
    const Value result = lockstep::delta(run, constant, t);
    return result == nullptr ? nullptr : give(run.arena, c, result);
  }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = standard::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return {R::start(run, core.term), R::contract};
  }

  static State step(Runtime& run, const State& state) { return {next(run, state.term), R::contract}; }

  static Term next(Runtime& run, Term term) {
    const auto& e = as<Serious>(term);
    if (e.function != nullptr && !is_function(e.function)) {
      run.fire(Rule::delta);
      return R::delta(run, e.function, e.argument, e.continuation);
    }
    if (e.function != nullptr) {
      run.fire(Rule::beta);
      return R::contract(run, e);
    }
    if (e.continuation != k_init) {
      run.fire(Rule::receive);
      return R::contract(run, e);
    }
    run.fire(Rule::stop);
    run.finish(e.argument);
    return term;
  }
};

extern const Machine machine;

}  // namespace lockstep::cps::standard
