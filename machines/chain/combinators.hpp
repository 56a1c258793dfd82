#pragma once

#include "machines/chain/data_stack.hpp"
#include "machines/chain/host.hpp"
#include "machines/dispatch.hpp"

// eval8: with combinators. Changed from eval7: the work on t and xs is done first, by a compiler, and what
// is left of each rule is a closure over stack and continuation, an instruction. A call saves its
// continuation on the stack, as VK, and `ret` takes it back.

namespace lockstep::chain::eval8 {

struct Call;
struct Continuation;
using Rule = InstructionRule;
using Host = HostOf<Call, Rule>;
using Slots = DataStack<Continuation>;

/// A struct and not an alias, since the type is recursive: its stack argument may hold a continuation.
struct Continuation : HostClosure<Call(Host&, Slots)> {};

using Instruction = HostClosure<Call(Host&, Slots, Continuation)>;

using Function = HostFunction<Call(Runtime&, Slots, Continuation)>;

/// VCont(c,s)
struct Captured : Node {
  Continuation c;
  Slots s;
};

struct Call {
  Mode mode;
  Value focus;
  Instruction i;
  Slots s;
  Continuation c;
};

inline Call exec(Instruction i, Slots s, Continuation c) { return {Mode::eval, nullptr, i, s, c}; }
inline Call cont(Continuation c, Slots s) { return {Mode::cont, nullptr, {}, s, c}; }
inline Call result(Value v) { return {Mode::result, v}; }

/// id = λ[v]. v
inline Continuation identity() {
  return {Continuation::closed([](Host& host, Slots s) { return result(only_value(host.runtime(), s)); })};
}

inline std::size_t depth_of(const Call& call) { return frames_under_top(call.s); }
void draw_state(Picture& picture, const Nest<Call>& nest);

template <class R>
struct RulesOf {
  /// (i1 » i2) s c = i1 s (λs'. i2 s' c)
  /// These two calls skip the trampoline. The compiler nests » to the right, and an application begins
  /// with push_env, so they go no more than two sequences deep.
  static Instruction sequence(Arena& arena, Instruction i1, Instruction i2) {
    const auto instruction = [=](Host& host, Slots s, Continuation c) {
      const auto next = [=](Host& h, Slots later) { return i2(h, later, c); };
      return i1(host, s, {c.extended(host.arena, next)});
    };
    return {arena, instruction};
  }

  /// const k (VEnv(vs)·s) c = c (k·s)
  static Instruction constant(Arena& arena, Value k) {
    const auto instruction = [=](Host& host, Slots s, Continuation c) {
      host.fire(Rule::constant);
      pop_environment(host.runtime(), s);
      return cont(c, push(host.arena, k, s));
    };
    return {arena, instruction};
  }

  /// access n (VEnv(vs)·s) c = c (vs[n]·s)
  static Instruction access(Arena& arena, std::uint32_t n) {
    const auto instruction = [=](Host& host, Slots s, Continuation c) {
      host.fire(Rule::access);
      const Environment vs = pop_environment(host.runtime(), s);
      return cont(c, push(host.arena, look_up(host.runtime(), vs, n), s));
    };
    return {arena, instruction};
  }

  /// push_closure code (VEnv(vs)·s) c = c (VFun(λ(v·s') c'. code (VEnv(v·vs)·s') c')·s)
  static Instruction push_closure(Arena& arena, Instruction code) {
    const auto instruction = [=](Host& host, Slots s, Continuation c) {
      host.fire(Rule::push_closure);
      const Environment vs = pop_environment(host.runtime(), s);
      const auto function = [=](Runtime& r, Slots below, Continuation caller) {
        const Environment extended = push(r.arena, pop_value(r, below), vs);
        return exec(code, push(r.arena, extended, below), caller);
      };
      return cont(c,
                  push(host.arena, host_function<Function>(host.runtime(), Rule::push_closure, function), s));
    };
    return {arena, instruction};
  }

  /// return (v·VK(c')·s) c = c' (v·s)
  static Instruction ret() {
    return Instruction::closed([](Host& host, Slots s, Continuation /*c*/) {
      host.fire(Rule::ret);
      const Value v = pop_value(host.runtime(), s);
      const Continuation address = pop_address(host.runtime(), s);
      return cont(address, push(host.arena, v, s));
    });
  }

  /// push_env (VEnv(vs)·s) c = c (VEnv(vs)·VEnv(vs)·s)
  static Instruction push_env() {
    return Instruction::closed([](Host& host, Slots s, Continuation c) {
      host.fire(Rule::push_env);
      return cont(c, push(host.arena, top_environment(host.runtime(), s), s));
    });
  }

  /// pop_env (v·VEnv(vs)·s) c = c (VEnv(vs)·v·s)
  static Instruction pop_env() {
    return Instruction::closed([](Host& host, Slots s, Continuation c) {
      host.fire(Rule::pop_env);
      const Value v = pop_value(host.runtime(), s);
      const Environment vs = pop_environment(host.runtime(), s);
      return cont(c, push(host.arena, vs, push(host.arena, v, s)));
    });
  }

  /// shift code (VEnv(vs)·s) c = code [VEnv(VCont(c,s)·vs)] id
  static Instruction shift(Arena& arena, Instruction code) {
    const auto instruction = [=](Host& host, Slots s, Continuation c) {
      host.fire(Rule::shift, Event::capture);
      const Environment vs = pop_environment(host.runtime(), s);
      const Value k = host.arena.make<Captured>(Node{Kind::continuation}, c, s);
      return exec(code, push(host.arena, push(host.arena, k, vs), Slots{}), identity());
    };
    return {arena, instruction};
  }

  /// reset code (VEnv(vs)·s) c = c ((code [VEnv(vs)] id)·s)
  static Instruction reset(Arena& arena, Instruction code) {
    const auto instruction = [=](Host& host, Slots s, Continuation c) {
      host.fire(Rule::reset, Event::reset);
      const Environment vs = pop_environment(host.runtime(), s);
      const Value v = host.nested(exec(code, push(host.arena, vs, Slots{}), identity()));
      return cont(c, push(host.arena, v, s));
    };
    return {arena, instruction};
  }

  /// call (v1·v0·s) c = apply v0 v1 s c
  static Instruction call() {
    return Instruction::closed([](Host& host, Slots s, Continuation c) {
      const Value v1 = pop_value(host.runtime(), s);
      const Value v0 = pop_value(host.runtime(), s);
      switch (callee_kind(v0)) {
        case Callee::closure:
          host.fire(Rule::call, Event::call);
          return R::beta(host.runtime(), as<Function>(v0), v1, s, c);
        case Callee::continuation:
          host.fire(Rule::resume, Event::resume);
          return R::resume(host, as<Captured>(v0), v1, s, c);
        case Callee::lambda:
        case Callee::other: host.fire(Rule::delta); return R::delta(host.runtime(), v0, v1, s, c);
      }
      no_other_case();
    });
  }

  /// apply VFun(f) v s c = f (v·VK(c)·s) id, where id is never called
  static Call beta(Runtime& run, const Function& f, Value v, Slots s, Continuation c) {
    return f.call(run, push(run.arena, v, push(run.arena, c, s)), identity());
  }

  /// apply VCont(c',s') v s c = c ((c' (v·s'))·s)
  static Call resume(Host& host, const Captured& k, Value v, Slots s, Continuation c) {
    return cont(c, push(host.arena, host.nested(cont(k.c, push(host.arena, v, k.s))), s));
  }

  /// apply k v s c = c (δ(k,v)·s)
  static Call delta(Runtime& run, Value k, Value v, Slots s, Continuation c) {
    return cont(c, push(run.arena, lockstep::delta(run, k, v), s));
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
  using Driver = Host;

  static Call start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return exec(R::compile(run, core.term, {}), push(run.arena, Environment{}, Slots{}), identity());
  }

  static Call step(Host& host, const Call& call) {
    return call.mode == Mode::eval ? call.i(host, call.s, call.c) : call.c(host, call.s);
  }
};

extern const Machine machine;

}  // namespace lockstep::chain::eval8
