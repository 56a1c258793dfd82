#pragma once

#include <lockstep/lockstep.hpp>

// A machine for shift and reset with one stack, on which reset leaves a mark, and its relation to `env`.

namespace marked {

using namespace lockstep;

/// □ (t,ρ), v □, or a mark if it has no `other`.
using Frame = env::Frame;
using Frames = Stack<Frame>;

struct State {
  bool evaluates;
  Term focus;
  Environment rho;
  Frames stack;
};

inline bool is_mark(const Frame& frame) { return frame.other == nullptr; }
inline std::size_t depth_of(const State& state) { return state.stack.size(); }

inline void draw_state(Picture& picture, const State& state) {
  picture.field(state.evaluates ? "eval" : "cont").term(state.focus);
  picture.stack("stack").frames(state.stack, [&](const Frame& frame) {
    is_mark(frame) ? picture.text("mark")
                   : picture.text(frame.hole == Hole::first ? "arg " : "fun ").term(frame.other);
  });
}

enum Rule : std::uint8_t { atom, enter, reset, shift, operand, call, resume, unmark, stop };
inline constexpr std::string_view rules[] = {"atom", "enter",  "reset",  "shift", "operand",
                                             "call", "resume", "unmark", "stop"};

struct Transitions {
  using State = marked::State;

  static State start(Runtime& /*run*/, const Core& core) { return {true, core.term, {}, {}}; }
  static State step(Runtime& run, const State& s) {
    return s.evaluates ? eval(run, s) : cont(run, s.focus, s.stack);
  }

  static State eval(Runtime& run, const State& s) {
    const auto& [evaluates, t, rho, stack] = s;
    if (t->kind == Kind::apply) {
      run.fire(enter);
      return {true, as<Binary>(t).first, rho,
              push(run.arena, {Hole::first, as<Binary>(t).second, rho}, stack)};
    }
    if (t->kind == Kind::reset) {
      run.fire(reset);
      return State{true, as<Unary>(t).body, rho, push(run.arena, {}, stack)};
    }
    if (t->kind == Kind::shift) {
      run.fire(shift);
      std::size_t count = 0;
      for (Frames rest = stack; !rest.empty() && !is_mark(rest.top()); rest = rest.rest()) ++count;
      const Value k = env::captured(run.arena, take(run.arena, stack, count));
      return {true, as<Binder>(t).body, push(run.arena, k, rho), stack.drop(count)};
    }
    run.fire(atom);
    if (t->kind == Kind::variable) return {false, rho[as<Variable>(t).index()], {}, stack};
    if (t->kind != Kind::lambda) return {false, t, {}, stack};
    return {false, run.arena.make<env::Closure>(Node{Kind::closure}, &as<Binder>(t), rho), {}, stack};
  }

  static State cont(Runtime& run, Value v, Frames stack) {
    if (stack.empty()) {
      run.fire(stop);
      return run.finish(v), State{};
    }
    const auto& [hole, other, rho] = stack.top();
    const Frames rest = stack.rest();
    if (is_mark(stack.top())) {
      run.fire(unmark);
      return State{false, v, {}, rest};
    }
    if (hole == Hole::first) {
      run.fire(operand);
      return State{true, other, rho, push(run.arena, {Hole::second, v}, rest)};
    }
    if (other->kind == Kind::continuation) {
      run.fire(resume);
      return {false, v, {}, append(run.arena, as<env::Captured>(other).context, push(run.arena, {}, rest))};
    }
    run.fire(call);
    if (other->kind != Kind::closure) return {false, delta(run, other, v), {}, rest};
    const auto& closure = as<env::Closure>(other);
    return {true, closure.lambda->body, push(run.arena, v, closure.environment), rest};
  }
};

/// Cutting the stack at its marks gives env's context and meta-context.
class CutAtMarks final : public RelationOn<State, env::State> {
 public:
  using RelationOn::RelationOn;

 private:
  // env leaves a context in one step, and pops the next or stops in another.
  unsigned steps_matching(std::size_t rule) const override { return rule == unmark || rule == stop ? 2 : 1; }

  bool related(const State& left, const env::State& right) override {
    return require(terms(left.focus, right.focus) && environments(left.rho, right.environment),
                   "the foci differ") &&
           require(cut(left.stack, right.context, right.meta), "the stack is not the contexts");
  }

  bool cut(Frames stack, env::Context context, env::Meta meta) {
    for (; !stack.empty(); stack = stack.rest()) {
      if (seen(stack.identity(), context.identity(), meta.identity())) return true;
      const Frame& top = stack.top();
      if (is_mark(top) && context.empty() && !meta.empty()) {
        context = meta.top().context;
        meta = meta.rest();
      } else if (!is_mark(top) && !context.empty() && top.hole == context.top().hole &&
                 terms(top.other, context.top().other) &&
                 environments(top.environment, context.top().environment)) {
        context = context.rest();
      } else {
        return differ(stack.identity(), context.identity());
      }
    }
    return context.empty() && meta.empty();
  }

  bool environments(Environment left, Environment right) {
    return stacks(left, right, [this](Value l, Value r) { return terms(l, r); });
  }

  bool own_values(Value left, Value right) override {
    if (left->kind != right->kind) return false;
    if (left->kind == Kind::continuation)
      return cut(as<env::Captured>(left).context, as<env::Captured>(right).context, {});
    return as<env::Closure>(left).lambda == as<env::Closure>(right).lambda &&
           environments(as<env::Closure>(left).environment, as<env::Closure>(right).environment);
  }
};

inline const Machine machine{.name = "marked",
                             .rules = rules,
                             .features = feature::general | feature::shift,
                             .start = start_with<Transitions>};
inline const Oracle relation =
    relation_oracle<CutAtMarks>("marked~env", "marked", "env", "cut the stack at its marks");

}  // namespace marked
