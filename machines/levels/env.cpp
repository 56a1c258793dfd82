#include "machines/levels/env.hpp"

namespace lockstep::levels::env {

void draw_state(Picture& picture, const State& state) {
  picture.draw_own_values_with([](Picture& on, Value value) {
    value->kind == Kind::closure ? draw_env_closure(on, value)
                                 : draw_tuple(on, contexts_in(value), draw_env_frame);
  });
  draw_closure(picture.field(name_of(state.mode, state.layer)), state.focus, state.environment);
  draw_contexts(picture, state.contexts, draw_env_frame);
}

constinit const Machine machine{
    .name = "levels-env",
    .family = "levels",
    .summary = "the environment machine for the hierarchy of shifts and resets",
    .rules = rule_names,
    .features = features,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::levels::env
