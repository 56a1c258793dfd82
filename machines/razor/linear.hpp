#pragma once

#include "machines/razor/expression.hpp"

// The trees of `razor-tree` once every composition nests to the right: Halt, BRet n k or BSub k.

namespace lockstep::razor::linear {

enum class Op : std::uint8_t { b_ret, b_sub };

struct Link {
  Op op;
  Number n;
};

/// The empty list is Halt.
using Code = Stack<Link>;

using Append = Code (*)(Arena&, Code, Code);

struct State {
  Code code;
  /// The operands of the code, the last first.
  Numbers values;
  /// The machine's own append function, kept here so that the laws can test it.
  Append append;
};

inline std::size_t depth_of(const State& state) { return state.values.size(); }
void draw_state(Picture& picture, const State& state);

enum class Rule : std::uint8_t { start, b_ret, b_sub, halt };

struct Rules {
  /// The first code, with the second in place of its Halt.
  static Code append(Arena& arena, Code first, Code second) {
    return splice(arena, first, first.size(), second);
  }

  /// BSub k, n·m·s → k, (m−n)·s
  static Numbers b_sub(Runtime& run, Number n, Number m, Numbers s) {
    return push(run.arena, minus(run, m, n), s);
  }
};

/// Chooses the rule. Too few values, which only a fault leaves, are `bad-argument`.
template <class R>
struct Transitions {
  using State = linear::State;

  /// ⟦Lit n⟧ = BRet n Halt, and ⟦Diff e e'⟧ = ⟦e⟧ ++ ⟦e'⟧ ++ BSub Halt. Appending copies, which costs work.
  static Code compile(Runtime& run, Term e) {
    if (stack_is_low()) return on_fresh_stack([&] { return compile(run, e); });
    if (is_lit(e)) return push(run.arena, Link{Op::b_ret, number_of(e)}, Code{});
    const Code left = compile(run, left_of(e));
    const Code right = compile(run, right_of(e));
    if (!run.spend(left.size() + right.size())) return {};
    return R::append(run.arena, left,
                     R::append(run.arena, right, push(run.arena, Link{Op::b_sub, 0}, Code{})));
  }

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return State{compile(run, core.term), {}, R::append};
  }

  static State step(Runtime& run, const State& state) {
    const Code code = state.code;
    const Numbers s = state.values;
    if (code.empty() && !s.empty()) {
      run.fire(Rule::halt);
      finish(run, s.top());
      return state;
    }
    if (!code.empty() && code.top().op == Op::b_ret) {
      run.fire(Rule::b_ret);
      return State{code.rest(), push(run.arena, code.top().n, s), R::append};
    }
    if (s.size() < 2) return stuck<State>(run, Reason::bad_argument);
    run.fire(Rule::b_sub);
    return State{code.rest(), R::b_sub(run, s[0], s[1], s.drop(2)), R::append};
  }
};

extern const Machine machine;

}  // namespace lockstep::razor::linear
