#pragma once

#include "machines/razor/expression.hpp"

// The combinators of `razor-compose` as data, and their interpreter. The compiler writes only B1 and B2, but
// the interpreter knows every bʳ, because rotation makes the others.

namespace lockstep::razor::tree {

enum class Op : std::uint8_t { halt, ret, sub, b };

/// Halt, Ret n, Sub, or bʳ g f.
struct Tree {
  Op op;
  std::uint32_t r;
  Number n;
  const Tree* g;
  const Tree* f;
};

inline constexpr Tree halt_leaf{Op::halt};
inline constexpr Tree sub_leaf{Op::sub};

inline const Tree* b(Arena& arena, std::uint32_t r, const Tree* g, const Tree* f) {
  return arena.make<Tree>(Op::b, r, 0, g, f);
}

/// A number or, if `function` is set, f x1 … xr, where x1 … xr are the first r operands of `held`.
struct Operand {
  Number number;
  const Tree* function;
  std::uint32_t r;
  std::uint32_t depth;
  Stack<Operand> held;
};

using Operands = Stack<Operand>;

/// One use of the law of rotation, on a tree whose g is a composition too.
using Rotation = const Tree* (*)(Arena&, const Tree&);

struct State {
  const Tree* function;
  Operands operands;
  /// The machine's own rotation function, kept here so that the laws can test it.
  Rotation rotate;
};

inline std::size_t depth_of(const State& state) {
  return state.operands.empty() ? 0 : state.operands.top().depth;
}
void draw_state(Picture& picture, const State& state);
void draw_tree(Picture& picture, const Tree& tree);

enum class Rule : std::uint8_t { start, ret, sub, compose, halt };

struct Rules {
  /// ⟦Diff e e'⟧ = B1 ⟦e⟧ (B2 ⟦e'⟧ Sub)
  static const Tree* diff(Arena& arena, const Tree* e, const Tree* e_prime) {
    return b(arena, 1, e, b(arena, 2, e_prime, &sub_leaf));
  }

  /// (f x1 … xr) y… = f x1 … xr y…
  static Operands enter(Arena& arena, const Operand& k, Operands more) {
    return splice(arena, k.held, k.r, more);
  }

  /// bʳ (bˢ⁺¹ h g) f → bʳ⁺ˢ h (bʳ g f)
  static const Tree* rotate(Arena& arena, const Tree& outer) {
    const Tree& inner = *outer.g;
    return b(arena, outer.r + inner.r - 1, inner.g, b(arena, outer.r, inner.f, outer.f));
  }
};

/// Chooses the rule. Operands of the wrong kind, which only a fault passes, are `bad-argument`.
template <class R>
struct Transitions {
  using State = tree::State;

  static const Tree* compile(Arena& arena, Term e) {
    if (stack_is_low()) return on_fresh_stack([&] { return compile(arena, e); });
    if (is_lit(e)) return arena.make<Tree>(Op::ret, 0U, number_of(e));
    return R::diff(arena, compile(arena, left_of(e)), compile(arena, right_of(e)));
  }

  /// b⁰ ⟦e⟧ Halt
  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return State{b(run.arena, 0, compile(run.arena, core.term), &halt_leaf), {}, R::rotate};
  }

  static State step(Runtime& run, const State& state) {
    const Tree& t = *state.function;
    const Operands xs = state.operands;
    const auto is_number = [&](std::size_t i) { return i < xs.size() && xs[i].function == nullptr; };
    const bool has_k = !xs.empty() && !is_number(0);
    if (t.op == Op::b && xs.size() >= t.r) {
      run.fire(Rule::compose);
      const auto depth = static_cast<std::uint32_t>(depth_of(state) + 1);
      return {t.g, push(run.arena, Operand{0, t.f, t.r, depth, xs}, xs.drop(t.r)), R::rotate};
    }
    if (t.op == Op::ret && has_k) {
      run.fire(Rule::ret);
      return pass(run, xs.top(), t.n, xs.rest());
    }
    if (t.op == Op::sub && has_k && is_number(1) && is_number(2)) {
      run.fire(Rule::sub);
      return pass(run, xs.top(), minus(run, xs[1].number, xs[2].number), xs.drop(3));
    }
    if (t.op == Op::halt && xs.size() == 1 && is_number(0)) {
      run.fire(Rule::halt);
      finish(run, xs.top().number);
      return state;
    }
    return stuck<State>(run, Reason::bad_argument);
  }

  /// k n
  static State pass(Runtime& run, const Operand& k, Number n, Operands rest) {
    if (k.r > 2) run.spend(k.r);
    return {k.function, R::enter(run.arena, k, push(run.arena, Operand{n}, rest)), R::rotate};
  }
};

extern const Machine machine;

}  // namespace lockstep::razor::tree
