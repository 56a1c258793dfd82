#include "machines/levels/definitional.hpp"

namespace lockstep::levels::definitional {
namespace {

template <class Body>
Continuation continuation(Arena& arena, std::size_t depth, Body body) {
  return {{arena, body, depth}};
}

template <class Body>
Continuation closed(Body body) {
  return {decltype(Continuation::call)::closed(body)};
}

/// λv.λks. f v k1 ks
Continuation then_call(Arena& arena, Value f, Continuation k1) {
  return continuation(arena, depth_of(k1) + 1, [f, k1](Runtime& run, Value v, Outer ks) {
    if (!is_constant(f)) return as<Procedure>(f).call(run, v, k1, ks);
    run.fire(Rule::delta);
    return give(k1, delta(run, f, v), ks);
  });
}

}  // namespace

Continuation first_theta() {
  return closed([](Runtime& run, Value v, Outer ks) {
    run.fire(Rule::leave);
    return give(ks.top().context, v, ks.rest());
  });
}

Continuation upper_theta() {
  return closed([](Runtime& run, Value v, Outer ks) {
    if (!ks.empty()) {
      run.fire(Rule::climb);
      return give(ks.top().context, v, ks.rest());
    }
    run.fire(Rule::stop);
    run.finish(v);
    return State{};
  });
}

Outer suspend(Arena& arena, unsigned i, Continuation k1, Outer ks) {
  const Outer above = ks.drop(i);
  const auto go_on = [i, k1, ks](Runtime& run, Value v, Outer later_ks) {
    run.fire(Rule::pop);
    return give(k1, v, join(run.arena, ks, i, later_ks));
  };
  return layer(arena, continuation(arena, depth_of(k1) + 1 + depth_of(ks) - depth_of(above), go_on), above);
}

Value function(Arena& arena, Term body, Environment rho) {
  const auto enter = [body, rho](Runtime& run, Value v, Continuation k1, Outer ks) {
    run.fire(Rule::beta, Event::call);
    return eval(body, push(run.arena, v, rho), k1, ks);
  };
  return arena.make<Procedure>(Node{Kind::closure}, decltype(Procedure::call)(arena, enter));
}

Continuation then_operand(Arena& arena, Term t1, Environment rho, Continuation k1) {
  return continuation(arena, depth_of(k1) + 1, [t1, rho, k1](Runtime& run, Value f, Outer ks) {
    run.fire(Rule::enter_operand);
    return eval(t1, rho, then_call(run.arena, f, k1), ks);
  });
}

void draw_state(Picture& picture, const State& state) {
  draw_closure(picture.field(state.evaluates ? "eval" : "value"), state.focus, state.environment);
  picture.field("waiting").number(depth_of(state.k));
  for (const auto& k : state.ks) picture.text(" # ").number(depth_of(k.context));
}

constinit const Machine machine{
    .name = "levels-definitional",
    .family = "levels",
    .summary = "the interpreter with n+1 layers of continuations, as host closures",
    .rules = rule_names,
    .features = features,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::levels::definitional
