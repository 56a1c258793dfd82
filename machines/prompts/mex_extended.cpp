#include "machines/prompts/mex_extended.hpp"

#include "machines/picture.hpp"
#include "machines/prompts/abortive_translations.hpp"

namespace lockstep::mex_extended {

mex::State step_as_mex(Runtime& run, const mex::State& state) {
  return mex::Transitions<mex::Rules>::step(run, state);
}

void draw_state(Picture& picture, const State& state) {
  picture.draw_own_values_with([](Picture& inside, Value /*value*/) { inside.text("%same"); });
  mex::draw_state(picture, state.base);
  picture.field("next identifier").part(&state.next_identifier, [&] {
    picture.number(state.next_identifier);
  });
}

constinit const Machine machine{
    .name = "mex-extended",
    .family = "prompts",
    .summary = "mex with fresh identifiers, on which a prompt is a handler and an abort is a raise",
    .rules = mex::rule_names,
    .features = feature::general | feature::exceptions | feature::abortive,
    .translation = into_exceptions_with<IntoExceptions>,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::mex_extended
