#pragma once

#include "machines/chain/data_stack.hpp"
#include "machines/dispatch.hpp"
#include "support/deep_recursion.hpp"

// eval11: with a list of code. Changed from eval10: the compiler appends where it made an ISeq, so code and
// continuation are one type. What is left to reach `vm` is to make functions data.

namespace lockstep::chain::eval11 {

struct State;
struct Instruction;
using Rule = InstructionRule;
using Code = Stack<Instruction>;
using Continuation = Code;
using Slots = DataStack<Continuation>;

enum class Op : std::uint8_t { constant, access, push_closure, ret, push_env, pop_env, call, shift, reset };

struct Instruction {
  Op op;
  std::uint32_t n;
  Value k;
  /// The body of a function, a shift or a reset.
  Code code;
};

/// (c,s)
struct Saved {
  Continuation c;
  Slots s;
  /// The slots and pairs from here down.
  std::size_t depth;
};

using Dump = Stack<Saved>;

using Function = HostFunction<State(Runtime&, Slots, Continuation, Dump)>;

/// VCont(c,s)
struct Captured : Node {
  Continuation c;
  Slots s;
};

struct State {
  Slots s;
  Continuation c;
  Dump d;
};

inline State cont(Continuation c, Slots s, Dump d) { return {s, c, d}; }

inline std::size_t depth_of(Dump d) { return d.empty() ? 0 : d.top().depth; }

/// (c,s)·d
inline Dump save(Arena& arena, Continuation c, Slots s, Dump d) {
  return push(arena, Saved{c, s, s.size() + 1 + depth_of(d)}, d);
}

inline std::size_t depth_of(const State& state) { return frames_under_top(state.s) + depth_of(state.d); }
void draw_state(Picture& picture, const State& state);

template <class Self>
struct CompilerRules {
  /// ⟦t⟧xs @ next. Passing `next` down spares the copying that appending would take.
  static Code compile(Runtime& run, Term t, Names xs, Code next) {
    if (stack_is_low()) return on_fresh_stack([&] { return compile(run, t, xs, next); });
    Arena& arena = run.arena;
    const auto then = [&](const Instruction& i, Code rest) { return push(arena, i, rest); };
    const auto body = [&](const Binder& b, Code end) {
      return Self::compile(run, b.body, push(arena, b.name, xs), end);
    };
    switch (shift_term(t)) {
      case ShiftTerm::variable: return then({.op = Op::access, .n = offset(run, as<Variable>(t), xs)}, next);
      case ShiftTerm::lambda:
        return then({.op = Op::push_closure, .code = body(as<Binder>(t), then({Op::ret}, {}))}, next);
      case ShiftTerm::apply: {
        const Code i1 = Self::compile(run, as<Binary>(t).second, xs, then({Op::call}, next));
        const Code i0 = Self::compile(run, as<Binary>(t).first, xs, then({Op::pop_env}, i1));
        return then({Op::push_env}, i0);
      }
      case ShiftTerm::shift: return then({.op = Op::shift, .code = body(as<Binder>(t), {})}, next);
      case ShiftTerm::reset:
        return then({.op = Op::reset, .code = Self::compile(run, as<Unary>(t).body, xs, {})}, next);
      case ShiftTerm::constant: return then({.op = Op::constant, .k = t}, next);
    }
    no_other_case();
  }
};

struct Compiler : CompilerRules<Compiler> {};

struct Rules {
  // The equations leave out a dump that is only passed on.

  /// run_c (IConst(k)·c) (VEnv(vs)·s) = run_c c (k·s)
  static State constant(Runtime& run, Value k, Slots s, Continuation c, Dump d) {
    pop_environment(run, s);
    return cont(c, push(run.arena, k, s), d);
  }

  /// run_c (IAccess(n)·c) (VEnv(vs)·s) = run_c c (vs[n]·s)
  static State access(Runtime& run, std::uint32_t n, Slots s, Continuation c, Dump d) {
    const Environment vs = pop_environment(run, s);
    return cont(c, push(run.arena, look_up(run, vs, n), s), d);
  }

  /// run_c (IPushClosure(code)·c) (VEnv(vs)·s) =
  ///   run_c c (VFun(λ(v·s') c'. run_c (code @ c') (VEnv(v·vs)·s'))·s)
  static State push_closure(Runtime& run, Code code, Slots s, Continuation c, Dump d) {
    const Environment vs = pop_environment(run, s);
    const auto function = [=](Runtime& r, Slots below, Continuation caller, Dump outer) {
      const Environment extended = push(r.arena, pop_value(r, below), vs);
      return cont(append(r.arena, code, caller), push(r.arena, extended, below), outer);
    };
    return cont(c, push(run.arena, host_function<Function>(run, Rule::push_closure, function), s), d);
  }

  /// run_c (IReturn·c) (v·VK(c')·s) = run_c c' (v·s)
  static State ret(Runtime& run, Slots s, Dump d) {
    const Value v = pop_value(run, s);
    const Continuation address = pop_address(run, s);
    return cont(address, push(run.arena, v, s), d);
  }

  /// run_c (IPushEnv·c) (VEnv(vs)·s) = run_c c (VEnv(vs)·VEnv(vs)·s)
  static State push_env(Runtime& run, Slots s, Continuation c, Dump d) {
    return cont(c, push(run.arena, top_environment(run, s), s), d);
  }

  /// run_c (IPopEnv·c) (v·VEnv(vs)·s) = run_c c (VEnv(vs)·v·s)
  static State pop_env(Runtime& run, Slots s, Continuation c, Dump d) {
    const Value v = pop_value(run, s);
    const Environment vs = pop_environment(run, s);
    return cont(c, push(run.arena, vs, push(run.arena, v, s)), d);
  }

  /// run_c (IShift(code)·c) (VEnv(vs)·s) = run_c code [VEnv(VCont(c,s)·vs)]
  static State shift(Runtime& run, Code code, Slots s, Continuation c, Dump d) {
    const Environment vs = pop_environment(run, s);
    const Value k = run.arena.make<Captured>(Node{Kind::continuation}, c, s);
    return cont(code, push(run.arena, push(run.arena, k, vs), Slots{}), d);
  }

  /// run_c (IReset(code)·c) (VEnv(vs)·s) d = run_c code [VEnv(vs)] ((c,s)·d)
  static State reset(Runtime& run, Code code, Slots s, Continuation c, Dump d) {
    const Environment vs = pop_environment(run, s);
    return cont(code, push(run.arena, vs, Slots{}), save(run.arena, c, s, d));
  }

  /// apply VFun(f) v s c = f (v·VK(c)·s) []
  static State beta(Runtime& run, const Function& f, Value v, Slots s, Continuation c, Dump d) {
    return f.call(run, push(run.arena, v, push(run.arena, c, s)), {}, d);
  }

  /// apply VCont(c',s') v s c d = run_c c' (v·s') ((c,s)·d)
  static State resume(Runtime& run, const Captured& k, Value v, Slots s, Continuation c, Dump d) {
    return cont(k.c, push(run.arena, v, k.s), save(run.arena, c, s, d));
  }

  /// apply k v s c = run_c c (δ(k,v)·s)
  static State delta(Runtime& run, Value k, Value v, Slots s, Continuation c, Dump d) {
    return cont(c, push(run.arena, lockstep::delta(run, k, v), s), d);
  }

  /// run_d ((c,s)·d) v = run_c c (v·s) d
  static State restore(Runtime& run, Value v, Slots s, Continuation c, Dump d) {
    return cont(c, push(run.arena, v, s), d);
  }
};

/// Chooses the rule.
template <class R, class C = Compiler>
struct Transitions {
  using State = eval11::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return cont(C::compile(run, core.term, {}, {}), push(run.arena, Environment{}, Slots{}), {});
  }

  static State step(Runtime& run, const State& state) {
    auto [s, c, d] = state;
    if (c.empty()) return run_d(run, d, only_value(run, s));
    const Instruction* const i = &std::exchange(c, c.rest()).top();
    switch (i->op) {
      case Op::constant: run.fire(Rule::constant); return R::constant(run, i->k, s, c, d);
      case Op::access: run.fire(Rule::access); return R::access(run, i->n, s, c, d);
      case Op::push_closure: run.fire(Rule::push_closure); return R::push_closure(run, i->code, s, c, d);
      case Op::ret: run.fire(Rule::ret); return R::ret(run, s, d);
      case Op::push_env: run.fire(Rule::push_env); return R::push_env(run, s, c, d);
      case Op::pop_env: run.fire(Rule::pop_env); return R::pop_env(run, s, c, d);
      case Op::shift: run.fire(Rule::shift, Event::capture); return R::shift(run, i->code, s, c, d);
      case Op::reset: run.fire(Rule::reset, Event::reset); return R::reset(run, i->code, s, c, d);
      case Op::call: break;
    }
    return apply(run, s, c, d);
  }

  static State apply(Runtime& run, Slots s, Continuation c, Dump d) {
    const Value v1 = pop_value(run, s);
    const Value v0 = pop_value(run, s);
    switch (callee_kind(v0)) {
      case Callee::closure:
        run.fire(Rule::call, Event::call);
        return R::beta(run, as<Function>(v0), v1, s, c, d);
      case Callee::continuation:
        run.fire(Rule::resume, Event::resume);
        return R::resume(run, as<Captured>(v0), v1, s, c, d);
      case Callee::lambda:
      case Callee::other: run.fire(Rule::delta); return R::delta(run, v0, v1, s, c, d);
    }
    no_other_case();
  }

  static State run_d(Runtime& run, Dump d, Value v) {
    if (d.empty()) {
      run.fire(Rule::stop);
      run.finish(v);
      return State{};
    }
    run.fire(Rule::restore);
    return R::restore(run, v, d.top().s, d.top().c, d.rest());
  }
};

extern const Machine machine;

}  // namespace lockstep::chain::eval11
