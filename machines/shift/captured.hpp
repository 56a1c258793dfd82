#pragma once

#include "machines/frame.hpp"
#include "machines/picture.hpp"

namespace lockstep {

/// A context as a value. In `subst` and `reduction` it is part of the syntax of terms.
struct Captured : Node {
  Frames context;
};

inline Value captured(Arena& arena, Frames context) {
  return arena.make<Captured>(Node{Kind::continuation}, context);
}

inline void draw_captured(Picture& picture, Value value) {
  draw_chain(picture.text("«"), as<Captured>(value).context);
  picture.text("»");
}

}  // namespace lockstep
