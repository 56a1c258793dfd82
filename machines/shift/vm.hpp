#pragma once

#include "language/delta.hpp"
#include "machines/dispatch.hpp"
#include "machines/environment.hpp"
#include "machines/execution.hpp"
#include "machines/shift/vm_code.hpp"

// The virtual machine of Asai and Kitani, "Functional Derivation of a Virtual Machine for Delimited
// Continuations".

namespace lockstep::vm {

/// A value, Env(vs) or Ret(c).
struct Slot {
  enum class Holds : std::uint8_t { value, environment, return_address };

  Slot(Value v) : holds(Holds::value), value(v) {}
  Slot(Environment vs) : holds(Holds::environment), environment(vs) {}
  Slot(Code c) : holds(Holds::return_address), code(c) {}

  Holds holds;
  union {
    Value value;
    Environment environment;
    Code code;
  };
};

using Slots = Stack<Slot>;

/// (c, s)
struct Saved {
  Code code;
  Slots stack;
};

struct DumpEntry : Saved {
  /// The slots and entries from here down.
  std::size_t depth;
};

using Dump = Stack<DumpEntry>;

/// Fun(c, vs)
struct Function : Node {
  Code code;
  Environment environment;
};

/// Cont(c, s)
struct Continuation : Node {
  Saved saved;
};

struct State {
  Code code;
  Slots stack;
  Dump dump;
};

inline std::size_t depth_of(Dump dump) { return dump.empty() ? 0 : dump.top().depth; }

/// Every slot but the top one is a frame.
inline std::size_t depth_of(const State& state) { return state.stack.size() - 1 + depth_of(state.dump); }
void draw_state(Picture& picture, const State& state);

/// (c,s)·d
inline Dump save(Arena& arena, Code code, Slots stack, Dump dump) {
  return push(arena, DumpEntry{{code, stack}, stack.size() + 1 + depth_of(dump)}, dump);
}

enum class Rule : std::uint8_t {
  start,
  constant,
  access,
  push_closure,
  ret,
  push_env,
  pop_env,
  call,
  resume,
  delta,
  shift,
  reset,
  restore,
  stop,
};

/// A rule's last operand is (c, s, d): the code after the instruction, the stack under what it takes, and
/// the dump.
struct Rules {
  static Code compile(Arena& arena, Term program) { return Compiler::compile(arena, program, {}); }

  /// Const k, Env(vs)·s → (c, k·s, d)
  static State constant(Arena& arena, Value k, State rest) {
    return {rest.code, push(arena, k, rest.stack), rest.dump};
  }

  /// Access n, Env(vs)·s → (c, vs[n]·s, d)
  static State access(Runtime& run, std::uint32_t n, Environment vs, State rest) {
    return {rest.code, push(run.arena, look_up(run, vs, n), rest.stack), rest.dump};
  }

  /// PushClosure c', Env(vs)·s → (c, Fun(c',vs)·s, d)
  static State push_closure(Arena& arena, Code body, Environment vs, State rest) {
    const Value function = arena.make<Function>(Node{Kind::closure}, body, vs);
    return {rest.code, push(arena, function, rest.stack), rest.dump};
  }

  /// Return, v·Ret(c')·s → (c', v·s, d)
  static State ret(Arena& arena, Value v, Code address, State rest) {
    return {address, push(arena, v, rest.stack), rest.dump};
  }

  /// PushEnv, Env(vs)·s → (c, Env(vs)·Env(vs)·s, d)
  static State push_env(Arena& arena, Environment vs, State rest) {
    return {rest.code, push(arena, vs, push(arena, vs, rest.stack)), rest.dump};
  }

  /// PopEnv, v·Env(vs)·s → (c, Env(vs)·v·s, d)
  static State pop_env(Arena& arena, Value v, Environment vs, State rest) {
    return {rest.code, push(arena, vs, push(arena, v, rest.stack)), rest.dump};
  }

  /// Call, v·Fun(c',vs)·s → (c', Env(v·vs)·Ret(c)·s, d)
  static State call(Arena& arena, Value v, const Function& f, State rest) {
    return {f.code, push(arena, push(arena, v, f.environment), push(arena, rest.code, rest.stack)),
            rest.dump};
  }

  /// Call, v·Cont(c',s')·s → (c', v·s', (c,s)·d)
  static State resume(Arena& arena, Value v, Saved saved, State rest) {
    return {saved.code, push(arena, v, saved.stack), save(arena, rest.code, rest.stack, rest.dump)};
  }

  /// Call, v·k·s → (c, δ(k,v)·s, d)
  static State delta(Runtime& run, Value v, Value k, State rest) {
    return {rest.code, push(run.arena, lockstep::delta(run, k, v), rest.stack), rest.dump};
  }

  /// Shift c', Env(vs)·s → (c', [Env(Cont(c,s)·vs)], d)
  static State shift(Arena& arena, Code body, Environment vs, State rest) {
    const Value k = arena.make<Continuation>(Node{Kind::continuation}, Saved{rest.code, rest.stack});
    return {body, push(arena, push(arena, k, vs), Slots{}), rest.dump};
  }

  /// Reset c', Env(vs)·s → (c', [Env(vs)], (c,s)·d)
  static State reset(Arena& arena, Code body, Environment vs, State rest) {
    return {body, push(arena, vs, Slots{}), save(arena, rest.code, rest.stack, rest.dump)};
  }

  /// end of code, [v], (c,s)·d → (c, v·s, d)
  static State restore(Arena& arena, Value v, Saved saved, Dump dump) {
    return {saved.code, push(arena, v, saved.stack), dump};
  }
};

/// Chooses the rule. A stack of the wrong shape, which only a fault makes, is `bad-argument`.
template <class R>
struct Transitions {
  using State = vm::State;
  using Holds = Slot::Holds;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return {R::compile(run.arena, core.term), push(run.arena, Environment{}, Slots{}), {}};
  }

  static State step(Runtime& run, const State& state) {
    const Slot& top = state.stack.top();
    if (state.code.empty()) return top.holds == Holds::value ? at_end(run, state) : misshapen(run);
    const State rest{state.code.rest(), state.stack.rest(), state.dump};
    if (top.holds == Holds::environment) return on_environment(run, state.code.top(), top.environment, rest);
    if (top.holds != Holds::value || rest.stack.empty()) return misshapen(run);
    return on_value(run, state.code.top().op, top.value, rest.stack.top(),
                    {rest.code, rest.stack.rest(), rest.dump});
  }

  static State on_environment(Runtime& run, const Instruction& i, Environment vs, State rest) {
    switch (i.op) {
      case Op::constant: run.fire(Rule::constant); return R::constant(run.arena, i.constant, rest);
      case Op::access: run.fire(Rule::access); return R::access(run, i.index, vs, rest);
      case Op::push_closure:
        run.fire(Rule::push_closure);
        return R::push_closure(run.arena, i.body, vs, rest);
      case Op::push_env: run.fire(Rule::push_env); return R::push_env(run.arena, vs, rest);
      case Op::shift: run.fire(Rule::shift, Event::capture); return R::shift(run.arena, i.body, vs, rest);
      case Op::reset: run.fire(Rule::reset, Event::reset); return R::reset(run.arena, i.body, vs, rest);
      case Op::ret:
      case Op::pop_env:
      case Op::call: return misshapen(run);
    }
    no_other_case();
  }

  static State on_value(Runtime& run, Op op, Value v, const Slot& under, State rest) {
    if (op == Op::ret && under.holds == Holds::return_address) {
      run.fire(Rule::ret);
      return R::ret(run.arena, v, under.code, rest);
    }
    if (op == Op::pop_env && under.holds == Holds::environment) {
      run.fire(Rule::pop_env);
      return R::pop_env(run.arena, v, under.environment, rest);
    }
    if (op != Op::call || under.holds != Holds::value) return misshapen(run);
    switch (callee_kind(under.value)) {
      case Callee::closure:
        run.fire(Rule::call, Event::call);
        return R::call(run.arena, v, as<Function>(under.value), rest);
      case Callee::continuation:
        run.fire(Rule::resume, Event::resume);
        return R::resume(run.arena, v, as<Continuation>(under.value).saved, rest);
      case Callee::lambda:
      case Callee::other: run.fire(Rule::delta); return R::delta(run, v, under.value, rest);
    }
    no_other_case();
  }

  static State at_end(Runtime& run, const State& state) {
    const Value v = state.stack.top().value;
    if (state.stack.size() != 1) return misshapen(run);
    if (!state.dump.empty()) {
      run.fire(Rule::restore);
      return R::restore(run.arena, v, state.dump.top(), state.dump.rest());
    }
    run.fire(Rule::stop);
    run.finish(v);
    return state;
  }

  static State misshapen(Runtime& run) { return stuck<State>(run, Reason::bad_argument); }
};

/// A tail call pushes a return address too, and every resume may return through all of them again.
constexpr double overhead_of_returns(const Effort& effort) {
  return linear_overhead(effort) + 16 * effort.steps * effort.steps;
}

extern const Machine machine;

}  // namespace lockstep::vm
