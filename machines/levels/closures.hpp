#pragma once

#include "machines/shift/env.hpp"

// `levels-env` and `cek` lay out their frames and closures as `env` does.

namespace lockstep::levels {

using EnvFrame = lockstep::env::Frame;
using EnvFrames = lockstep::env::Context;
using EnvClosure = lockstep::env::Closure;

inline void draw_env_frame(Picture& picture, const EnvFrame& frame) {
  const bool awaits_operator = frame.hole == Hole::first;
  draw_closure(picture.text(awaits_operator ? "(□ " : "("), frame.other, frame.environment);
  picture.text(awaits_operator ? ")" : " □)");
}

inline void draw_env_closure(Picture& picture, Value closure) {
  draw_closure(picture, as<EnvClosure>(closure).lambda, as<EnvClosure>(closure).environment);
}

}  // namespace lockstep::levels
