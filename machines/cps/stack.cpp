#include "machines/cps/stack.hpp"

#include "machines/cps/stripping.hpp"
#include "machines/picture.hpp"

namespace lockstep::cps::stack {

void draw_state(Picture& picture, const State& state) {
  picture.draw_own_values_with(draw_term);
  picture.field("term").term(state.term);
  picture.stack("stack").frames(state.frames, [&](Term frame) { picture.term(frame); });
}

constexpr std::string_view rules[] = {"start", "call", "tail-call", "delta", "receive", "pop", "stop"};

constinit const Machine machine{
    .name = "cps-stack",
    .family = "cps",
    .summary = "second-class continuations on a stack",
    .rules = rules,
    .features = feature::general,
    .translation = into_stripped_cps,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::cps::stack
