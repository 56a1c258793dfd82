#include "machines/prompts/mex.hpp"

#include "machines/picture.hpp"

namespace lockstep::mex {

void draw_state(Picture& picture, const State& state) {
  picture.field("focus").term(state.focus);
  picture.stack("stack");
  for (Frames rest = state.stack; !rest.empty(); rest = rest.rest()) {
    const Frame& frame = rest.top();
    const auto draw = [&] {
      if (frame.form != Kind::raise) return draw_frame(picture, frame);
      picture.text("(").text(word_for(frame.form, frame.label)).text("□)");
    };
    picture.frame(rest.identity(), draw, frame.form == Kind::handle);
  }
}

constinit const Machine machine{
    .name = "mex",
    .family = "prompts",
    .summary = "the exception machine: raise goes to the nearest try of its tag",
    .rules = std::span(rule_names).first(static_cast<std::size_t>(Rule::new_identifier)),
    .features = feature::general | feature::exceptions,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::mex
