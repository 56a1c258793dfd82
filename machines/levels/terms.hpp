#pragma once

#include "machines/frame.hpp"
#include "machines/levels/tuple.hpp"

// In `levels-subst` and `levels-reduction`, a captured tuple is part of the syntax of terms.

namespace lockstep::levels {

using TermContexts = Tuple<Frames>;

inline const TermContexts& tuple_in(Value continuation) {
  return as<CapturedTuple<Frames>>(continuation).tuple;
}

inline void draw_captured_tuple(Picture& picture, Value value) {
  draw_tuple(picture, tuple_in(value), draw_frame);
}

}  // namespace lockstep::levels
