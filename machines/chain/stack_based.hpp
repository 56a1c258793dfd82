#pragma once

#include "machines/chain/data_stack.hpp"
#include "machines/chain/host.hpp"
#include "machines/dispatch.hpp"

// eval4: with a data stack. Changed from eval3: a frame keeps only what is known before the program runs.
// The rest, vs and v0, goes on a stack s that travels with the continuation and is always as long.

namespace lockstep::chain::eval4 {

struct Call;
using Rule = InterpreterRule;
using Host = HostOf<Call, Rule>;
using Slots = DataStack<>;

enum class Tag : std::uint8_t { app0, app1 };

/// CApp0(t1,xs) or CApp1
struct Frame {
  Tag tag;
  Term t1;
  Names xs;
};

using Continuation = Stack<Frame>;

using Function = HostFunction<Call(Arena&, Value, Slots, Continuation)>;

/// VCont(c,s)
struct Captured : Node {
  Continuation c;
  Slots s;
};

struct Call {
  Mode mode;
  Term focus;
  Names xs;
  Environment vs;
  Slots s;
  Continuation c;
};

inline Call eval(Term t, Names xs, Environment vs, Slots s, Continuation c) {
  return {Mode::eval, t, xs, vs, s, c};
}

inline Call cont(Continuation c, Value v, Slots s) { return {Mode::cont, v, {}, {}, s, c}; }
inline Call result(Value v) { return {Mode::result, v}; }

inline std::size_t depth_of(const Call& call) { return call.c.size(); }
void draw_state(Picture& picture, const Nest<Call>& nest);

struct Rules {
  /// eval k xs vs s c = run_c c k s
  static Call constant(Value k, Slots s, Continuation c) { return cont(c, k, s); }

  /// eval x xs vs s c = run_c c vs[offset x xs] s
  static Call variable(Runtime& run, const Variable& x, Names xs, Environment vs, Slots s, Continuation c) {
    return cont(c, look_up(run, vs, offset(run, x, xs)), s);
  }

  /// eval (λx.t) xs vs s c = run_c c VFun(λv s' c'. eval t (x·xs) (v·vs) s' c') s
  static Call close(Runtime& run, const Binder* lambda, Names xs, Environment vs, Slots s, Continuation c) {
    const auto function = [=](Arena& arena, Value v, Slots below, Continuation caller) {
      return eval(lambda->body, push(arena, lambda->name, xs), push(arena, v, vs), below, caller);
    };
    return cont(c, host_function<Function>(run, Rule::close, function), s);
  }

  /// eval (t0 t1) xs vs s c = eval t0 xs vs (VEnv(vs)·s) (CApp0(t1,xs)·c)
  static Call enter_operator(Arena& arena, Term t0, Term t1, Names xs, Environment vs, Slots s,
                             Continuation c) {
    return eval(t0, xs, vs, push(arena, vs, s), push(arena, Frame{Tag::app0, t1, xs}, c));
  }

  /// run_c (CApp0(t1,xs)·c) v0 (VEnv(vs)·s) = eval t1 xs vs (v0·s) (CApp1·c)
  static Call enter_operand(Runtime& run, Value v0, Term t1, Names xs, Slots s, Continuation c) {
    const Environment vs = pop_environment(run, s);
    return eval(t1, xs, vs, push(run.arena, v0, s), push(run.arena, Frame{Tag::app1}, c));
  }

  /// eval (shift k.t) xs vs s c = eval t (k·xs) (VCont(c,s)·vs) [] []
  static Call shift(Arena& arena, const Binder& shift, Names xs, Environment vs, Slots s, Continuation c) {
    const Value k = arena.make<Captured>(Node{Kind::continuation}, c, s);
    return eval(shift.body, push(arena, shift.name, xs), push(arena, k, vs), {}, {});
  }

  /// eval ⟨t⟩ xs vs s c = run_c c (eval t xs vs [] []) s
  static Call reset(Host& host, Term t, Names xs, Environment vs, Slots s, Continuation c) {
    return cont(c, host.nested(eval(t, xs, vs, {}, {})), s);
  }

  /// apply VFun(f) v s c = f v s c
  static Call beta(Arena& arena, const Function& f, Value v, Slots s, Continuation c) {
    return f.call(arena, v, s, c);
  }

  /// apply VCont(c',s') v s c = run_c c (run_c c' v s') s
  static Call resume(Host& host, const Captured& k, Value v, Slots s, Continuation c) {
    return cont(c, host.nested(cont(k.c, v, k.s)), s);
  }

  /// apply k v s c = run_c c δ(k,v) s
  static Call delta(Runtime& run, Value k, Value v, Slots s, Continuation c) {
    return cont(c, lockstep::delta(run, k, v), s);
  }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using Driver = Host;

  static Call start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return eval(core.term, {}, {}, {}, {});
  }

  static Call step(Host& host, const Call& call) {
    const auto [mode, t, xs, vs, s, c] = call;
    if (mode == Mode::cont) return run_c(host, c, call.focus, s);
    Runtime& run = host.runtime();
    switch (shift_term(t)) {
      case ShiftTerm::variable:
        host.fire(Rule::variable);
        return R::variable(run, as<Variable>(t), xs, vs, s, c);
      case ShiftTerm::lambda: host.fire(Rule::close); return R::close(run, &as<Binder>(t), xs, vs, s, c);
      case ShiftTerm::apply:
        host.fire(Rule::enter_operator);
        return R::enter_operator(run.arena, as<Binary>(t).first, as<Binary>(t).second, xs, vs, s, c);
      case ShiftTerm::shift:
        host.fire(Rule::shift, Event::capture);
        return R::shift(run.arena, as<Binder>(t), xs, vs, s, c);
      case ShiftTerm::reset:
        host.fire(Rule::reset, Event::reset);
        return R::reset(host, as<Unary>(t).body, xs, vs, s, c);
      case ShiftTerm::constant: host.fire(Rule::constant); return R::constant(t, s, c);
    }
    no_other_case();
  }

  static Call run_c(Host& host, Continuation c, Value v, Slots s) {
    if (c.empty()) {
      expect_empty(host.runtime(), s);
      return result(v);
    }
    const Frame& f = c.top();
    if (f.tag == Tag::app0) {
      host.fire(Rule::enter_operand);
      return R::enter_operand(host.runtime(), v, f.t1, f.xs, s, c.rest());
    }
    return apply(host, v, s, c.rest());
  }

  static Call apply(Host& host, Value v1, Slots s, Continuation c) {
    const Value v0 = pop_value(host.runtime(), s);
    switch (callee_kind(v0)) {
      case Callee::closure:
        host.fire(Rule::beta, Event::call);
        return R::beta(host.arena, as<Function>(v0), v1, s, c);
      case Callee::continuation:
        host.fire(Rule::resume, Event::resume);
        return R::resume(host, as<Captured>(v0), v1, s, c);
      case Callee::lambda:
      case Callee::other: host.fire(Rule::delta); return R::delta(host.runtime(), v0, v1, s, c);
    }
    no_other_case();
  }
};

extern const Machine machine;

}  // namespace lockstep::chain::eval4
