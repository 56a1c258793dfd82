#pragma once

#include "machines/chain/host.hpp"
#include "machines/dispatch.hpp"

// eval3: linearized. Changed from eval2: each constructor held one more continuation, down to C0, so a
// continuation is now a list of frames, and C0 is the empty list.

namespace lockstep::chain::eval3 {

struct Call;
using Rule = InterpreterRule;
using Host = HostOf<Call, Rule>;

enum class Tag : std::uint8_t { app0, app1 };

/// CApp0(t1,xs,vs) or CApp1(v0)
struct Frame {
  Tag tag;
  /// t1 or v0
  Term other;
  Names xs;
  Environment vs;
};

using Continuation = Stack<Frame>;

using Function = HostFunction<Call(Arena&, Value, Continuation)>;

/// VCont(c)
struct Captured : Node {
  Continuation c;
};

struct Call {
  Mode mode;
  Term focus;
  Names xs;
  Environment vs;
  Continuation c;
};

inline Call eval(Term t, Names xs, Environment vs, Continuation c) { return {Mode::eval, t, xs, vs, c}; }
inline Call cont(Continuation c, Value v) { return {Mode::cont, v, {}, {}, c}; }
inline Call result(Value v) { return {Mode::result, v}; }

inline std::size_t depth_of(const Call& call) { return call.c.size(); }
void draw_state(Picture& picture, const Nest<Call>& nest);

struct Rules {
  /// eval k xs vs c = run_c c k
  static Call constant(Value k, Continuation c) { return cont(c, k); }

  /// eval x xs vs c = run_c c vs[offset x xs]
  static Call variable(Runtime& run, const Variable& x, Names xs, Environment vs, Continuation c) {
    return cont(c, look_up(run, vs, offset(run, x, xs)));
  }

  /// eval (λx.t) xs vs c = run_c c VFun(λv c'. eval t (x·xs) (v·vs) c')
  static Call close(Runtime& run, const Binder* lambda, Names xs, Environment vs, Continuation c) {
    const auto function = [=](Arena& arena, Value v, Continuation caller) {
      return eval(lambda->body, push(arena, lambda->name, xs), push(arena, v, vs), caller);
    };
    return cont(c, host_function<Function>(run, Rule::close, function));
  }

  /// eval (t0 t1) xs vs c = eval t0 xs vs (CApp0(t1,xs,vs)·c)
  static Call enter_operator(Arena& arena, Term t0, Term t1, Names xs, Environment vs, Continuation c) {
    return eval(t0, xs, vs, push(arena, Frame{Tag::app0, t1, xs, vs}, c));
  }

  /// run_c (CApp0(t1,xs,vs)·c) v0 = eval t1 xs vs (CApp1(v0)·c)
  static Call enter_operand(Arena& arena, Value v0, Term t1, Names xs, Environment vs, Continuation c) {
    return eval(t1, xs, vs, push(arena, Frame{Tag::app1, v0}, c));
  }

  /// eval (shift k.t) xs vs c = eval t (k·xs) (VCont(c)·vs) []
  static Call shift(Arena& arena, const Binder& shift, Names xs, Environment vs, Continuation c) {
    const Value k = arena.make<Captured>(Node{Kind::continuation}, c);
    return eval(shift.body, push(arena, shift.name, xs), push(arena, k, vs), {});
  }

  /// eval ⟨t⟩ xs vs c = run_c c (eval t xs vs [])
  static Call reset(Host& host, Term t, Names xs, Environment vs, Continuation c) {
    return cont(c, host.nested(eval(t, xs, vs, {})));
  }

  /// apply VFun(f) v c = f v c
  static Call beta(Arena& arena, const Function& f, Value v, Continuation c) { return f.call(arena, v, c); }

  /// apply VCont(c') v c = run_c c (run_c c' v)
  static Call resume(Host& host, const Captured& k, Value v, Continuation c) {
    return cont(c, host.nested(cont(k.c, v)));
  }

  /// apply k v c = run_c c δ(k,v)
  static Call delta(Runtime& run, Value k, Value v, Continuation c) {
    return cont(c, lockstep::delta(run, k, v));
  }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using Driver = Host;

  static Call start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return eval(core.term, {}, {}, {});
  }

  static Call step(Host& host, const Call& call) {
    const auto [mode, t, xs, vs, c] = call;
    if (mode == Mode::cont) return run_c(host, c, call.focus);
    Runtime& run = host.runtime();
    switch (shift_term(t)) {
      case ShiftTerm::variable:
        host.fire(Rule::variable);
        return R::variable(run, as<Variable>(t), xs, vs, c);
      case ShiftTerm::lambda: host.fire(Rule::close); return R::close(run, &as<Binder>(t), xs, vs, c);
      case ShiftTerm::apply:
        host.fire(Rule::enter_operator);
        return R::enter_operator(run.arena, as<Binary>(t).first, as<Binary>(t).second, xs, vs, c);
      case ShiftTerm::shift:
        host.fire(Rule::shift, Event::capture);
        return R::shift(run.arena, as<Binder>(t), xs, vs, c);
      case ShiftTerm::reset:
        host.fire(Rule::reset, Event::reset);
        return R::reset(host, as<Unary>(t).body, xs, vs, c);
      case ShiftTerm::constant: host.fire(Rule::constant); return R::constant(t, c);
    }
    no_other_case();
  }

  static Call run_c(Host& host, Continuation c, Value v) {
    if (c.empty()) return result(v);
    const Frame& f = c.top();
    if (f.tag == Tag::app0) {
      host.fire(Rule::enter_operand);
      return R::enter_operand(host.arena, v, f.other, f.xs, f.vs, c.rest());
    }
    return apply(host, f.other, v, c.rest());
  }

  static Call apply(Host& host, Value v0, Value v1, Continuation c) {
    switch (callee_kind(v0)) {
      case Callee::closure:
        host.fire(Rule::beta, Event::call);
        return R::beta(host.arena, as<Function>(v0), v1, c);
      case Callee::continuation:
        host.fire(Rule::resume, Event::resume);
        return R::resume(host, as<Captured>(v0), v1, c);
      case Callee::lambda:
      case Callee::other: host.fire(Rule::delta); return R::delta(host.runtime(), v0, v1, c);
    }
    no_other_case();
  }
};

extern const Machine machine;

}  // namespace lockstep::chain::eval3
