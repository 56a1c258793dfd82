#include "machines/shift/env.hpp"

#include "machines/shift/env_rules.hpp"

namespace lockstep::env {
namespace {

void draw_frame(Picture& picture, const Frame& frame) {
  picture.text(frame.hole == Hole::first ? "(□ " : "(");
  draw_closure(picture, frame.other, frame.environment);
  picture.text(frame.hole == Hole::first ? ")" : " □)");
}

void draw_context(Picture& picture, Context context) {
  picture.frames(context, [&](const Frame& frame) { draw_frame(picture, frame); });
}

void draw_value(Picture& picture, Value value) {
  if (value->kind == Kind::closure)
    return draw_closure(picture, as<Closure>(value).lambda, as<Closure>(value).environment);
  picture.text("«")
      .chain(as<Captured>(value).context, [&](const Frame& frame) { draw_frame(picture, frame); })
      .text("»");
}

constexpr std::string_view rules[] = {"start",  "constant", "variable", "closure", "operator",
                                      "shift",  "reset",    "operand",  "beta",    "delta",
                                      "resume", "leave",    "pop",      "stop"};

}  // namespace

void draw_state(Picture& picture, const State& state) {
  picture.draw_own_values_with(draw_value);
  draw_closure(picture.field(name_of(state.mode)), state.focus, state.environment);
  draw_context(picture.stack("context"), state.context);
  draw_meta(picture, state.meta, draw_context);
}

constinit const Machine machine{
    .name = "env",
    .family = "shift",
    .summary = "the environment machine for shift and reset",
    .rules = rules,
    .features = feature::general | feature::shift,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::env
