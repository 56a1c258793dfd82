#include "machines/frame.hpp"

#include "machines/picture.hpp"

namespace lockstep {

void draw_frame(Picture& picture, const Frame& frame) {
  picture.text("(").text(word_for(frame.form, frame.label));
  if (frame.hole == Hole::first) {
    picture.text("□ ").term(frame.other).text(")");
  } else {
    picture.term(frame.other).text(" □)");
  }
}

void draw_chain(Picture& picture, Frames context) {
  picture.chain(context, [&](const Frame& frame) { draw_frame(picture, frame); });
}

void draw_frames(Picture& picture, Frames context) {
  for (; !context.empty(); context = context.rest()) {
    const Frame& frame = context.top();
    const bool delimits =
        frame.form == Kind::handle || (frame.form == Kind::push_prompt && frame.hole == Hole::second);
    picture.frame(context.identity(), [&] { draw_frame(picture, frame); }, delimits);
  }
}

}  // namespace lockstep
