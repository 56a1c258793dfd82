#pragma once

#include <cstddef>
#include <cstdint>

namespace lockstep::cps {

/// Frames in an array can change at any height, so having seen them once proves nothing. This says how far
/// down to look again: over the top few at every step, and over all of them as often as keeps the average
/// cost of a step constant. A shallow stack is compared whole every time.
class Sweep {
 public:
  /// The height of the lowest frame to look at in this step.
  std::size_t floor(std::size_t depth) {
    credit_ += frames_per_step;
    if (credit_ < depth) return depth - frames_per_step;
    credit_ = 0;
    return 0;
  }

  /// Makes the next look cover every frame. For steps that already cost the machine time for each frame.
  void look_at_all_next() { credit_ = SIZE_MAX / 2; }

 private:
  static constexpr std::size_t frames_per_step = 16;
  std::size_t credit_ = 0;
};

}  // namespace lockstep::cps
