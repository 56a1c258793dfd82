#pragma once

#include "language/delta.hpp"
#include "machines/environment.hpp"
#include "machines/execution.hpp"
#include "machines/frame.hpp"
#include "machines/shift/meta.hpp"

// The environment machine of Biernacka, Biernacki and Danvy, "An Operational Foundation for Delimited
// Continuations".

namespace lockstep::env {

/// □ (t,ρ), or v □ with no environment.
struct Frame {
  Hole hole;
  Term other;
  Environment environment;
};

using Context = Stack<Frame>;
using Meta = MetaContext<Context>;

struct Closure : Node {
  const Binder* lambda;
  Environment environment;
};

struct Captured : Node {
  Context context;
};

struct State {
  Mode mode;
  Term focus;
  Environment environment;
  Context context;
  Meta meta;
};

inline State eval(Term term, Environment environment, Context context, Meta meta) {
  return {Mode::eval, term, environment, context, meta};
}

inline State cont(Context context, Value value, Meta meta) { return {Mode::cont, value, {}, context, meta}; }

inline Value captured(Arena& arena, Context context) {
  return arena.make<Captured>(Node{Kind::continuation}, context);
}

inline std::size_t depth_of(const State& state) { return state.context.size() + depth_of(state.meta); }
void draw_state(Picture& picture, const State& state);

enum class Rule : std::uint8_t {
  start,
  constant,
  variable,
  close,
  enter_operator,
  shift,
  reset,
  enter_operand,
  beta,
  delta,
  resume,
  leave,
  pop,
  stop,
};

extern const Machine machine;

}  // namespace lockstep::env
