#include "machines/levels/reduction.hpp"

namespace lockstep::levels::reduction {

void draw_state(Picture& picture, const State& state) {
  picture.draw_own_values_with(draw_captured_tuple);
  picture.field("term").term(state.term);
}

constexpr std::string_view rules[] = {"start", "beta", "delta", "resume", "reset", "shift", "stop"};

constinit const Machine machine{
    .name = "levels-reduction",
    .family = "levels",
    .summary = "the reduction semantics for the hierarchy of shifts and resets",
    .rules = rules,
    .features = features,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::levels::reduction
