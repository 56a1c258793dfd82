#include "machines/razor/cps.hpp"

namespace lockstep::razor::cps {

Continuation halt() {
  return Continuation::closed([](Runtime& run, Number n) {
    run.fire(Rule::halt);
    finish(run, n);
    return State{};
  });
}

void draw_state(Picture& picture, const State& state) {
  state.expression != nullptr ? picture.field("eval").term(state.expression)
                              : draw_number(picture.field("value"), state.value);
  picture.field("waiting").number(depth_of(state));
}

constexpr std::string_view rules[] = {"start", "ret", "diff", "right", "sub", "halt"};

constinit const Machine machine = machine_of("razor-cps", "subtraction in continuation-passing style", rules,
                                             start_with<Transitions<Rules>>);

}  // namespace lockstep::razor::cps
