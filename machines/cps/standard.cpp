#include "machines/cps/standard.hpp"

#include "machines/cps/transformation.hpp"
#include "machines/picture.hpp"

namespace lockstep::cps::standard {

void draw_state(Picture& picture, const State& state) {
  picture.draw_own_values_with(draw_term);
  picture.field("term").term(state.term);
}

constexpr std::string_view rules[] = {"start", "beta", "delta", "receive", "stop"};

constinit const Machine machine{
    .name = "cps-standard",
    .family = "cps",
    .summary = "substitution on the program in continuation-passing style",
    .rules = rules,
    .features = with_call_cc,
    .translation = into_cps,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::cps::standard
