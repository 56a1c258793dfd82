#include "machines/razor/frames.hpp"

namespace lockstep::razor::frames {

void draw_state(Picture& picture, const State& state) {
  state.expression != nullptr ? picture.field("eval").term(state.expression)
                              : draw_number(picture.field("cont"), state.value);
  picture.stack("context").frames(state.context, [&](const Frame& frame) {
    frame.operand != nullptr ? picture.text("(- □ ").term(frame.operand).text(")")
                             : draw_number(picture.text("(- "), frame.value).text(" □)");
  });
}

constexpr std::string_view rules[] = {"start", "lit", "diff", "right", "sub", "halt"};

constinit const Machine machine =
    machine_of("razor-frames", "subtraction with its continuation as a list of frames", rules,
               start_with<Transitions<Rules>>);

}  // namespace lockstep::razor::frames
