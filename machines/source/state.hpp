#pragma once

#include <cstdint>
#include <span>

#include "language/runtime.hpp"
#include "language/syntax.hpp"
#include "language/value.hpp"
#include "support/stack.hpp"

// The configurations of the machine `source`, and the values that it lays out itself.

namespace lockstep::source {

/// The variables that one form binds, and the scope around them.
struct Bindings {
  std::span<const Name> names;
  /// The variables themselves, which `set!` changes and no continuation copies. Null until initialised.
  std::span<Value> values;
  const Bindings* outer;
  /// Where there are many names: their positions, in alphabetical order.
  std::span<const std::uint32_t> sorted;
};

using Environment = const Bindings*;

Environment bind(Runtime& run, std::span<const Name> names, std::span<Value> values, Environment outer);
/// Binds the names to variables that have no values yet.
Environment declare(Runtime& run, std::span<const Name> names, Environment outer);
/// The variable of that name. Throws InputError if there is none.
Value& variable_named(Runtime& run, Name name, Environment environment);

/// The level of `reset0` and `prompt0`. Those of `reset` and its kin count from 1.
inline constexpr unsigned zero_level = 0;

struct Frame {
  enum class Kind : std::uint8_t {
    form,       ///< `form`, waiting for the value of its child `hole`
    call,       ///< the procedure `held`, waiting for its one argument
    delimiter,  ///< a reset or a prompt of this `level`
    prompt,     ///< a push-prompt of the prompt `held`
    handler,    ///< the `try` that is `form`
    map,        ///< a map of the procedure `held` over `items`, with `values` done
    for_each,   ///< the same, with no values kept
  };

  Kind kind;
  std::uint8_t level = 0;
  std::uint32_t hole = 0;
  const Expr* form = nullptr;
  Environment environment = nullptr;
  /// Those that have arrived so far, the latest first.
  Stack<Value> values = {};
  Value held = nullptr;
  Value items = nullptr;
};

/// The innermost first.
using Frames = Stack<Frame>;

struct Closure : Node {
  std::span<const Name> parameters;
  const Expr* body;
  Environment environment;
};

/// A continuation that is called like a procedure.
struct Continuation : Node {
  enum class Effect : std::uint8_t {
    replaces,            ///< of call/cc
    composes,            ///< of control and control0
    composes_delimited,  ///< of shift and shift0: under a new delimiter of this `level`
  };

  Frames frames;
  Effect effect;
  std::uint8_t level;
};

struct Subcontinuation : Node {
  Frames frames;
  /// The prompt that it was taken to.
  Value prompt;
};

/// Either an expression is being evaluated in an environment, or a value is being returned to the stack.
struct State {
  /// Null while a value is being returned.
  const Expr* expr = nullptr;
  Environment environment = nullptr;
  Value value = nullptr;
  Frames stack;
  std::uint64_t prompts_made = 0;

  void evaluate(const Expr& next, Environment scope) {
    expr = &next;
    environment = scope;
  }

  void give(Value result) {
    expr = nullptr;
    value = result;
  }

  Frame pop() { return std::exchange(stack, stack.rest()).top(); }
};

inline void push_frame(Runtime& run, State& state, const Frame& frame) {
  state.stack = push(run.arena, frame, state.stack);
}

enum class Rule : std::uint8_t {
  start,
  constant,
  variable,
  lambda,
  enter,  ///< go into a form's first child
  next,   ///< go on to its next child
  branch,
  bind,
  declare,
  initialise,
  assign,
  call,
  primitive,
  traverse,
  delimit,
  leave,
  shift,
  control,
  shift0,
  control0,
  call_cc,
  resume,
  jump,
  throw_to,
  new_prompt,
  abort_to,
  take_subcont,
  push_subcont,
  push_delim_subcont,
  stop,
};

}  // namespace lockstep::source
