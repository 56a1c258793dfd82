#include "machines/razor/compose.hpp"

namespace lockstep::razor::compose {
namespace {

bool begins_with_function(Operands xs) { return !xs.empty() && xs.top().is_function; }

State ill_typed(Runtime& run) { return stuck<State>(run, Reason::bad_argument); }

/// f x1 … xr, which waits for its other operands.
Function applied(Arena& arena, Function f, Operands xs, unsigned r) {
  const auto enter = [f, xs, r](Runtime& run, Operands more) {
    run.fire(Rule::enter);
    return State{f, splice(run.arena, xs, r, more)};
  };
  return {arena, enter, 1 + depth_of(State{f, xs})};
}

constexpr std::string_view rules[] = {"start", "ret", "sub", "b1", "b2", "enter", "halt"};

}  // namespace

Function halt() {
  return Function::closed([](Runtime& run, Operands xs) {
    if (xs.size() != 1 || xs.top().is_function) return ill_typed(run);
    run.fire(Rule::halt);
    finish(run, xs.top().number);
    return State{};
  });
}

Function ret(Arena& arena, Number n) {
  return {arena, [n](Runtime& run, Operands xs) {
            if (!begins_with_function(xs)) return ill_typed(run);
            run.fire(Rule::ret);
            return State{xs.top().function, push(run.arena, operand(n), xs.rest())};
          }};
}

Function sub() {
  return Function::closed([](Runtime& run, Operands xs) {
    if (xs.size() < 3 || !xs[0].is_function || xs[1].is_function || xs[2].is_function) return ill_typed(run);
    run.fire(Rule::sub);
    return State{xs[0].function,
                 push(run.arena, operand(minus(run, xs[1].number, xs[2].number)), xs.drop(3))};
  });
}

Function b(Arena& arena, unsigned r, Function g, Function f) {
  return {arena, [r, g, f](Runtime& run, Operands xs) {
            if (xs.size() < r) return ill_typed(run);
            run.fire(r == 1 ? Rule::b1 : Rule::b2);
            return State{g, push(run.arena, operand(applied(run.arena, f, xs, r)), xs.drop(r))};
          }};
}

void draw_state(Picture& picture, const State& state) {
  picture.field("operands")
      .chain(
          state.operands,
          [&](const Operand& x) { x.is_function ? picture.text("k") : draw_number(picture, x.number); }, " ");
  picture.field("waiting").number(depth_of(state));
}

constinit const Machine machine =
    machine_of("razor-compose", "subtraction by generalised composition of closures", rules,
               start_with<Transitions<Rules>>);

}  // namespace lockstep::razor::compose
