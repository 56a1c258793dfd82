#include "machines/shift/subst.hpp"

namespace lockstep::subst {

void draw_state(Picture& picture, const State& state) {
  picture.draw_own_values_with(draw_captured);
  picture.field(name_of(state.mode)).term(state.focus);
  draw_frames(picture.stack("context"), state.context);
  draw_meta(picture, state.meta, draw_frames);
}

constexpr std::string_view rules[] = {"start", "value", "operator", "shift", "reset", "operand",
                                      "beta",  "delta", "resume",   "leave", "pop",   "stop"};

constinit const Machine machine{
    .name = "subst",
    .family = "shift",
    .summary = "the substitution machine for shift and reset",
    .rules = rules,
    .features = feature::general | feature::shift,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::subst
