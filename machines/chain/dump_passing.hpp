#pragma once

#include "machines/chain/data_stack.hpp"
#include "machines/dispatch.hpp"
#include "support/deep_recursion.hpp"

// eval9: with a dump. Changed from eval8: a second transformation to continuation-passing style gives every
// closure one more argument, the dump d. Reset and resume extend it where they made a nested call, so every
// call is a tail call.

namespace lockstep::chain::eval9 {

struct Call;
struct Continuation;
using Rule = InstructionRule;
using Slots = DataStack<Continuation>;

using Dump = HostClosure<Call(Runtime&, Value)>;

/// A struct and not an alias, since the type is recursive: its stack argument may hold a continuation.
struct Continuation : HostClosure<Call(Runtime&, Slots, Dump)> {};

using Instruction = HostClosure<Call(Runtime&, Slots, Continuation, Dump)>;

using Function = HostFunction<Call(Runtime&, Slots, Continuation, Dump)>;

/// VCont(c,s)
struct Captured : Node {
  Continuation c;
  Slots s;
};

struct Call {
  Mode mode;
  Instruction i;
  Slots s;
  Continuation c;
  Dump d;
};

inline Call exec(Instruction i, Slots s, Continuation c, Dump d) { return {Mode::eval, i, s, c, d}; }
inline Call cont(Continuation c, Slots s, Dump d) { return {Mode::cont, {}, s, c, d}; }

/// id = λ[v] d. d v
inline Continuation identity() {
  return {Continuation::closed([](Runtime& run, Slots s, Dump d) { return d(run, only_value(run, s)); })};
}

/// λv. c (v·s) d
inline Dump save(Arena& arena, Continuation c, Slots s, Dump d) {
  const auto restore = [=](Runtime& run, Value v) {
    run.fire(Rule::restore);
    return cont(c, push(run.arena, v, s), d);
  };
  return {arena, restore, s.size() + 1 + d.depth()};
}

inline std::size_t depth_of(const Call& call) { return frames_under_top(call.s) + call.d.depth(); }
void draw_state(Picture& picture, const Call& call);

template <class R>
struct RulesOf {
  // The equations leave out a dump that is only passed on.

  /// (i1 » i2) s c = i1 s (λs'. i2 s' c)
  /// These two calls skip the trampoline. The compiler nests » to the right, and an application begins
  /// with push_env, so they go no more than two sequences deep.
  static Instruction sequence(Arena& arena, Instruction i1, Instruction i2) {
    const auto instruction = [=](Runtime& run, Slots s, Continuation c, Dump d) {
      const auto next = [=](Runtime& r, Slots later, Dump outer) { return i2(r, later, c, outer); };
      return i1(run, s, {c.extended(run.arena, next)}, d);
    };
    return {arena, instruction};
  }

  /// const k (VEnv(vs)·s) c = c (k·s)
  static Instruction constant(Arena& arena, Value k) {
    const auto instruction = [=](Runtime& run, Slots s, Continuation c, Dump d) {
      run.fire(Rule::constant);
      pop_environment(run, s);
      return cont(c, push(run.arena, k, s), d);
    };
    return {arena, instruction};
  }

  /// access n (VEnv(vs)·s) c = c (vs[n]·s)
  static Instruction access(Arena& arena, std::uint32_t n) {
    const auto instruction = [=](Runtime& run, Slots s, Continuation c, Dump d) {
      run.fire(Rule::access);
      const Environment vs = pop_environment(run, s);
      return cont(c, push(run.arena, look_up(run, vs, n), s), d);
    };
    return {arena, instruction};
  }

  /// push_closure code (VEnv(vs)·s) c = c (VFun(λ(v·s') c'. code (VEnv(v·vs)·s') c')·s)
  static Instruction push_closure(Arena& arena, Instruction code) {
    const auto instruction = [=](Runtime& run, Slots s, Continuation c, Dump d) {
      run.fire(Rule::push_closure);
      const Environment vs = pop_environment(run, s);
      const auto function = [=](Runtime& r, Slots below, Continuation caller, Dump outer) {
        const Environment extended = push(r.arena, pop_value(r, below), vs);
        return exec(code, push(r.arena, extended, below), caller, outer);
      };
      return cont(c, push(run.arena, host_function<Function>(run, Rule::push_closure, function), s), d);
    };
    return {arena, instruction};
  }

  /// return (v·VK(c')·s) c = c' (v·s)
  static Instruction ret() {
    return Instruction::closed([](Runtime& run, Slots s, Continuation /*c*/, Dump d) {
      run.fire(Rule::ret);
      const Value v = pop_value(run, s);
      const Continuation address = pop_address(run, s);
      return cont(address, push(run.arena, v, s), d);
    });
  }

  /// push_env (VEnv(vs)·s) c = c (VEnv(vs)·VEnv(vs)·s)
  static Instruction push_env() {
    return Instruction::closed([](Runtime& run, Slots s, Continuation c, Dump d) {
      run.fire(Rule::push_env);
      return cont(c, push(run.arena, top_environment(run, s), s), d);
    });
  }

  /// pop_env (v·VEnv(vs)·s) c = c (VEnv(vs)·v·s)
  static Instruction pop_env() {
    return Instruction::closed([](Runtime& run, Slots s, Continuation c, Dump d) {
      run.fire(Rule::pop_env);
      const Value v = pop_value(run, s);
      const Environment vs = pop_environment(run, s);
      return cont(c, push(run.arena, vs, push(run.arena, v, s)), d);
    });
  }

  /// shift code (VEnv(vs)·s) c = code [VEnv(VCont(c,s)·vs)] id
  static Instruction shift(Arena& arena, Instruction code) {
    const auto instruction = [=](Runtime& run, Slots s, Continuation c, Dump d) {
      run.fire(Rule::shift, Event::capture);
      const Environment vs = pop_environment(run, s);
      const Value k = run.arena.make<Captured>(Node{Kind::continuation}, c, s);
      return exec(code, push(run.arena, push(run.arena, k, vs), Slots{}), identity(), d);
    };
    return {arena, instruction};
  }

  /// reset code (VEnv(vs)·s) c d = code [VEnv(vs)] id (λv. c (v·s) d)
  static Instruction reset(Arena& arena, Instruction code) {
    const auto instruction = [=](Runtime& run, Slots s, Continuation c, Dump d) {
      run.fire(Rule::reset, Event::reset);
      const Environment vs = pop_environment(run, s);
      return exec(code, push(run.arena, vs, Slots{}), identity(), save(run.arena, c, s, d));
    };
    return {arena, instruction};
  }

  /// call (v1·v0·s) c = apply v0 v1 s c
  static Instruction call() {
    return Instruction::closed([](Runtime& run, Slots s, Continuation c, Dump d) {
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
    });
  }

  /// apply VFun(f) v s c = f (v·VK(c)·s) id, where id is never called
  static Call beta(Runtime& run, const Function& f, Value v, Slots s, Continuation c, Dump d) {
    return f.call(run, push(run.arena, v, push(run.arena, c, s)), identity(), d);
  }

  /// apply VCont(c',s') v s c d = c' (v·s') (λv. c (v·s) d)
  static Call resume(Runtime& run, const Captured& k, Value v, Slots s, Continuation c, Dump d) {
    return cont(k.c, push(run.arena, v, k.s), save(run.arena, c, s, d));
  }

  /// apply k v s c = c (δ(k,v)·s)
  static Call delta(Runtime& run, Value k, Value v, Slots s, Continuation c, Dump d) {
    return cont(c, push(run.arena, lockstep::delta(run, k, v), s), d);
  }

  /// ⟦t⟧xs
  static Instruction compile(Runtime& run, Term t, Names xs) {
    if (stack_is_low()) return on_fresh_stack([&] { return compile(run, t, xs); });
    Arena& arena = run.arena;
    const auto then = [&](Instruction i1, Instruction i2) { return R::sequence(arena, i1, i2); };
    const auto body = [&](const Binder& b) { return R::compile(run, b.body, push(arena, b.name, xs)); };
    switch (shift_term(t)) {
      case ShiftTerm::variable: return R::access(arena, offset(run, as<Variable>(t), xs));
      case ShiftTerm::lambda: return R::push_closure(arena, then(body(as<Binder>(t)), R::ret()));
      case ShiftTerm::apply: {
        const Instruction i0 = R::compile(run, as<Binary>(t).first, xs);
        const Instruction i1 = R::compile(run, as<Binary>(t).second, xs);
        return then(R::push_env(), then(i0, then(R::pop_env(), then(i1, R::call()))));
      }
      case ShiftTerm::shift: return R::shift(arena, body(as<Binder>(t)));
      case ShiftTerm::reset: return R::reset(arena, R::compile(run, as<Unary>(t).body, xs));
      case ShiftTerm::constant: return R::constant(arena, t);
    }
    no_other_case();
  }
};

struct Rules : RulesOf<Rules> {};

/// Nothing is left to choose: each closure knows its rule.
template <class R>
struct Transitions {
  using State = Call;

  static Call start(Runtime& run, const Core& core) {
    const Dump d = Dump::closed([](Runtime& r, Value v) {
      r.fire(Rule::stop);
      r.finish(v);
      return Call{};
    });
    run.fire(Rule::start);
    return exec(R::compile(run, core.term, {}), push(run.arena, Environment{}, Slots{}), identity(), d);
  }

  static Call step(Runtime& run, const Call& call) {
    return call.mode == Mode::eval ? call.i(run, call.s, call.c, call.d) : call.c(run, call.s, call.d);
  }
};

extern const Machine machine;

}  // namespace lockstep::chain::eval9
