#include "machines/levels/subst.hpp"

namespace lockstep::levels::subst {

void draw_state(Picture& picture, const State& state) {
  picture.draw_own_values_with(draw_captured_tuple);
  picture.field(name_of(state.mode, state.layer)).term(state.focus);
  draw_contexts(picture, state.contexts, draw_frame);
}

constexpr std::string_view rules[] = {"start", "value",  "operator", "shift", "reset", "operand", "beta",
                                      "delta", "resume", "leave",    "climb", "pop",   "stop"};

constinit const Machine machine{
    .name = "levels-subst",
    .family = "levels",
    .summary = "the substitution machine for the hierarchy of shifts and resets",
    .rules = rules,
    .features = features,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::levels::subst
