#pragma once

#include "machines/razor/expression.hpp"

// `razor-cps`, with its continuations as a list of frames.

namespace lockstep::razor::frames {

/// □ − e, a right operand to do; or m − □, a left value, where there is no operand.
struct Frame {
  Term operand;
  Number value;
};

using Context = Stack<Frame>;

/// eval(e, C), or cont(C, n) where there is no expression.
struct State {
  Term expression;
  Number value;
  Context context;
};

inline State eval(Term e, Context context) { return {e, 0, context}; }
inline State cont(Context context, Number n) { return {nullptr, n, context}; }

inline std::size_t depth_of(const State& state) { return state.context.size(); }
void draw_state(Picture& picture, const State& state);

enum class Rule : std::uint8_t { start, lit, diff, right, sub, halt };

struct Rules {
  /// eval(Diff e e', C) → eval(e, (□ − e')·C)
  static State diff(Arena& arena, Term e, Term e_prime, Context context) {
    return eval(e, push(arena, Frame{e_prime, 0}, context));
  }

  /// cont((□ − e')·C, m) → eval(e', (m − □)·C)
  static State right(Arena& arena, Term e_prime, Number m, Context context) {
    return eval(e_prime, push(arena, Frame{nullptr, m}, context));
  }

  /// cont((m − □)·C, n) → cont(C, m−n)
  static State sub(Runtime& run, Number m, Number n, Context context) {
    return cont(context, minus(run, m, n));
  }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = frames::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return eval(core.term, {});
  }

  static State step(Runtime& run, const State& state) {
    const auto& [e, n, context] = state;
    if (e != nullptr && is_lit(e)) {
      run.fire(Rule::lit);
      return cont(context, number_of(e));
    }
    if (e != nullptr) {
      run.fire(Rule::diff);
      return R::diff(run.arena, left_of(e), right_of(e), context);
    }
    if (context.empty()) {
      run.fire(Rule::halt);
      finish(run, n);
      return state;
    }
    const Frame& top = context.top();
    if (top.operand != nullptr) {
      run.fire(Rule::right);
      return R::right(run.arena, top.operand, n, context.rest());
    }
    run.fire(Rule::sub);
    return R::sub(run, top.value, n, context.rest());
  }
};

extern const Machine machine;

}  // namespace lockstep::razor::frames
