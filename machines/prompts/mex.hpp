#pragma once

#include <optional>

#include "language/delta.hpp"
#include "machines/execution.hpp"
#include "machines/frame.hpp"

// The exception machine M_ex of Kiselyov, "Delimited Control in OCaml, Abstractly and Concretely".

namespace lockstep::mex {

/// (e, D)
struct State {
  Term focus;
  Frames stack;
};

inline std::size_t depth_of(const State& state) { return state.stack.size(); }
void draw_state(Picture& picture, const State& state);

/// The last two rules belong to `mex-extended`.
enum class Rule : std::uint8_t {
  start,
  enter_operator,
  enter_operand,
  raise_operand,
  enter,
  beta,
  delta,
  exit,
  raise,
  ret,
  stop,
  new_identifier,
  compare,
};

inline constexpr std::string_view rule_names[] = {"start", "operator", "operand", "raise-operand", "enter",
                                                  "beta",  "delta",    "exit",    "raise",         "return",
                                                  "stop",  "new",      "compare"};

struct Rules {
  /// (try_t □ e')·D2, at the nearest frame of that tag; empty if there is none.
  static Frames handler_for(Frames stack, std::uint32_t tag) {
    while (!stack.empty() && !(stack.top().form == Kind::handle && stack.top().label == tag))
      stack = stack.rest();
    return stack;
  }

  /// (F[e], D) → (e, F·D), where e is no value and F is □ e', v □ or try_t □ e'
  static State descend(Arena& arena, const Binary& form, Hole hole, Frames d) {
    return {hole == Hole::first ? form.first : form.second, push(arena, frame_around(&form, hole), d)};
  }

  /// (raise_t e, D) → (e, (raise_t □)·D), where e is no value
  static State raise_operand(Arena& arena, const Unary& form, Frames d) {
    return {form.body, push(arena, Frame{Kind::raise, Hole::first, form.label, void_value}, d)};
  }

  /// ((λx.e) v, D) → (e[v/x], D)
  static State beta(Arena& arena, Term body, Value v, Frames d) { return {substitute(arena, body, v), d}; }

  /// (c v, D) → (δ(c,v), D)
  static State delta(Runtime& run, Value c, Value v, Frames d) { return {lockstep::delta(run, c, v), d}; }

  /// (try_t v e', D) → (v, D)
  static State exit(Arena& /*arena*/, const Binary& form, Frames d) { return {form.first, d}; }

  /// (raise_t v, D1·(try_t □ e')·D2) → (e' v, D2)
  static State raise(Arena& arena, Value v, Frames handler) {
    return {apply(arena, handler.top().other, v), handler.rest()};
  }

  /// (v, F·D) → (F[v], D)
  static State ret(Arena& arena, Value v, const Frame& frame, Frames d) {
    return {frame.form == Kind::raise ? unary(arena, Kind::raise, v, frame.label) : plug(arena, frame, v), d};
  }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = mex::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return {core.term, {}};
  }

  static State step(Runtime& run, const State& state) {
    const auto& [e, d] = state;
    if (e->kind == Kind::apply) return call(run, as<Binary>(e), d);
    if (e->kind == Kind::raise) return raise(run, as<Unary>(e), d);
    if (e->kind == Kind::handle) {
      const auto& form = as<Binary>(e);
      if (is_value(form.first)) {
        run.fire(Rule::exit);
        return R::exit(run.arena, form, d);
      }
      run.fire(Rule::enter);
      return R::descend(run.arena, form, Hole::first, d);
    }
    if (!is_value(e)) return stuck<State>(run, Reason::bad_argument);  // Left by a faulty translation.
    if (!d.empty()) {
      run.fire(Rule::ret);
      return R::ret(run.arena, e, d.top(), d.rest());
    }
    run.fire(Rule::stop);
    run.finish(e);
    return state;
  }

  static State call(Runtime& run, const Binary& e, Frames d) {
    if (!is_value(e.first)) {
      run.fire(Rule::enter_operator);
      return R::descend(run.arena, e, Hole::first, d);
    }
    if (!is_value(e.second)) {
      run.fire(Rule::enter_operand);
      return R::descend(run.arena, e, Hole::second, d);
    }
    if (e.first->kind == Kind::lambda) {
      run.fire(Rule::beta);
      return R::beta(run.arena, as<Binder>(e.first).body, e.second, d);
    }
    run.fire(Rule::delta);
    return R::delta(run, e.first, e.second, d);
  }

  static State raise(Runtime& run, const Unary& e, Frames d) {
    if (!is_value(e.body)) {
      run.fire(Rule::raise_operand);
      return R::raise_operand(run.arena, e, d);
    }
    const Frames handler = R::handler_for(d, e.label);
    if (handler.empty()) return stuck<State>(run, Reason::uncaught);
    run.fire(Rule::raise);
    return R::raise(run.arena, e.body, handler);
  }
};

extern const Machine machine;

}  // namespace lockstep::mex
