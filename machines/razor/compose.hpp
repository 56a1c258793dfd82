#pragma once

#include "machines/razor/expression.hpp"
#include "support/host_closure.hpp"

// `razor-cps`, written with the combinators ret, sub and generalised composition, all host closures. A
// curried function takes its operands as one list, so every call is a tail call.

namespace lockstep::razor::compose {

struct State;
struct Operand;
using Operands = Stack<Operand>;
using Function = HostClosure<State(Runtime&, Operands)>;

struct Operand {
  bool is_function;
  Function function;
  Number number;
};

inline Operand operand(Function f) { return {true, f, 0}; }
inline Operand operand(Number n) { return {false, {}, n}; }

/// The call that is to be made next.
struct State {
  Function function;
  Operands operands;
};

/// A continuation is the function that is called, or its first operand.
inline std::size_t depth_of(const State& state) {
  const bool is_passed = !state.operands.empty() && state.operands.top().is_function;
  return state.function.depth() + (is_passed ? state.operands.top().function.depth() : 0);
}

void draw_state(Picture& picture, const State& state);

enum class Rule : std::uint8_t { start, ret, sub, b1, b2, enter, halt };

// Operands of the wrong kind, which only a fault passes, are `bad-argument`.

/// halt = λn. n
Function halt();
/// ret n = λk. k n
Function ret(Arena& arena, Number n);
/// sub = λk.λm.λn. k (m−n)
Function sub();
/// bʳ g f = λx1…xr. g (f x1 … xr)
Function b(Arena& arena, unsigned r, Function g, Function f);

struct Rules {
  /// ⟦Diff e e'⟧ = b¹ ⟦e⟧ (b² ⟦e'⟧ sub)
  static Function diff(Arena& arena, Function e, Function e_prime) {
    return b(arena, 1, e, b(arena, 2, e_prime, sub()));
  }
};

/// The trampoline.
template <class R>
struct Transitions {
  using State = compose::State;

  static Function meaning(Arena& arena, Term e) {
    if (stack_is_low()) return on_fresh_stack([&] { return meaning(arena, e); });
    if (is_lit(e)) return ret(arena, number_of(e));
    return R::diff(arena, meaning(arena, left_of(e)), meaning(arena, right_of(e)));
  }

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return {meaning(run.arena, core.term), push(run.arena, operand(halt()), Operands{})};
  }

  static State step(Runtime& run, const State& state) { return state.function(run, state.operands); }
};

extern const Machine machine;

}  // namespace lockstep::razor::compose
