#include "machines/levels/cek.hpp"

namespace lockstep::levels::cek {

void draw_state(Picture& picture, const State& state) {
  picture.draw_own_values_with(draw_env_closure);
  draw_closure(picture.field(lockstep::name_of(state.mode)), state.focus, state.environment);
  picture.stack("context").frames(state.context,
                                  [&](const EnvFrame& frame) { draw_env_frame(picture, frame); });
}

constexpr std::string_view rules[] = {"start",   "constant", "variable", "closure", "operator",
                                      "operand", "beta",     "delta",    "stop"};

constinit const Machine machine{
    .name = "cek",
    .family = "levels",
    .summary = "the CEK machine, which is level 0 of the hierarchy",
    .rules = rules,
    .features = feature::general,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::levels::cek
