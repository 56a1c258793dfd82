#pragma once

#include "machines/razor/expression.hpp"
#include "support/host_closure.hpp"

// `razor-direct` in continuation-passing style. Continuations are host closures.

namespace lockstep::razor::cps {

struct State;
using Continuation = HostClosure<State(Runtime&, Number)>;

/// The call that is to be made next: eval e k, or k n where there is no expression.
struct State {
  Term expression;
  Number value;
  Continuation k;
};

inline State eval(Term e, Continuation k) { return {e, 0, k}; }

inline std::size_t depth_of(const State& state) { return state.k.depth(); }
void draw_state(Picture& picture, const State& state);

enum class Rule : std::uint8_t { start, ret, diff, right, sub, halt };

/// halt = λn. n
Continuation halt();

struct Rules {
  /// ret n = λk. k n
  static State ret(Number n, Continuation k) { return {nullptr, n, k}; }

  /// sub = λk.λm.λn. k (m−n)
  static State sub(Runtime& run, Continuation k, Number m, Number n) { return ret(minus(run, m, n), k); }
};

/// The trampoline.
template <class R>
struct Transitions {
  using State = cps::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return eval(core.term, halt());
  }

  static State step(Runtime& run, const State& state) {
    const auto& [e, n, k] = state;
    if (e == nullptr) return k(run, n);
    if (is_lit(e)) {
      run.fire(Rule::ret);
      return R::ret(number_of(e), k);
    }
    run.fire(Rule::diff);
    return eval(left_of(e), then_right(run.arena, right_of(e), k));
  }

  /// λm. eval e' (sub k m)
  static Continuation then_right(Arena& arena, Term e_prime, Continuation k) {
    return k.extended(arena, [e_prime, k](Runtime& run, Number m) {
      const auto sub_k_m = [k, m](Runtime& later, Number n) {
        later.fire(Rule::sub);
        return R::sub(later, k, m, n);
      };
      run.fire(Rule::right);
      return eval(e_prime, k.extended(run.arena, sub_k_m));
    });
  }
};

extern const Machine machine;

}  // namespace lockstep::razor::cps
