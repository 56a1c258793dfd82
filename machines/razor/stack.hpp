#pragma once

#include "machines/razor/expression.hpp"

// The compiler that one would write by hand, and its stack machine.

namespace lockstep::razor::stack {

enum class Op : std::uint8_t { push, sub };

struct Instruction {
  Op op;
  Number n;
};

struct State {
  /// What is still to run.
  std::span<const Instruction> code;
  Numbers values;
};

inline std::size_t depth_of(const State& state) { return state.values.size(); }
void draw_state(Picture& picture, const State& state);

enum class Rule : std::uint8_t { start, push, sub, halt };

template <class Self>
struct RulesOf {
  /// ⟦Diff e e'⟧ = ⟦e⟧; ⟦e'⟧; Sub
  static void compile_diff(Term e, Term e_prime, Instruction*& out) {
    compile(e, out);
    compile(e_prime, out);
    *out++ = {Op::sub, 0};
  }

  /// ⟦Lit n⟧ = Push n
  static void compile(Term e, Instruction*& out) {
    if (stack_is_low()) return on_fresh_stack([&] { compile(e, out); });
    if (!is_lit(e)) return Self::compile_diff(left_of(e), right_of(e), out);
    *out++ = {Op::push, number_of(e)};
  }

  /// Sub, n·m·s → (m−n)·s
  static Numbers sub(Runtime& run, Number n, Number m, Numbers s) {
    return push(run.arena, minus(run, m, n), s);
  }
};

struct Rules : RulesOf<Rules> {};

/// Chooses the rule. Too few values, which only a fault leaves, are `bad-argument`.
template <class R>
struct Transitions {
  using State = stack::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    Instruction* const first = run.arena.array<Instruction>(size_of(core.term)).data();
    Instruction* end = first;
    R::compile(core.term, end);
    return {{first, end}, {}};
  }

  static State step(Runtime& run, const State& state) {
    const auto& [code, s] = state;
    if (!code.empty() && code[0].op == Op::push) {
      run.fire(Rule::push);
      return State{code.subspan(1), push(run.arena, code[0].n, s)};
    }
    if (s.size() < (code.empty() ? 1U : 2U)) return stuck<State>(run, Reason::bad_argument);
    if (code.empty()) {
      run.fire(Rule::halt);
      finish(run, s.top());
      return state;
    }
    run.fire(Rule::sub);
    return State{code.subspan(1), R::sub(run, s[0], s[1], s.drop(2))};
  }
};

extern const Machine machine;

}  // namespace lockstep::razor::stack
