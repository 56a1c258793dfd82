#pragma once

#include <array>
#include <optional>
#include <utility>

#include "machines/environment.hpp"
#include "machines/scapi/api.hpp"
#include "support/enum_table.hpp"

// A machine of the kind that runs OCaml's byte code: closures, one contiguous stack, and exception frames
// linked through it. It knows nothing of prompts.

namespace lockstep::scapi {

struct Closure : Node {
  Term code;
  Environment environment;
};

/// What the host does next. While it is `throwing`, the top frame is the one that the exception has reached.
struct Control {
  enum class Mode : std::uint8_t { evaluating, returning, throwing };

  Mode mode;
  std::uint32_t tag;
  /// The code, or the value returned or thrown.
  const Node* node;
  Environment environment;
};

enum class Observer : std::uint8_t { relation, invariant };

class Host {
 public:
  explicit Host(Runtime& run) : run_(&run) {}

  Control control{};

  Runtime& runtime() const { return *run_; }
  /// Bottom first.
  std::span<const HostFrame> frames() const { return room_.first(height_); }
  const HostFrame& top() const { return room_[height_ - 1]; }
  Ek newest() const { return newest_; }

  /// Links the frame, if it is an exception frame.
  void push(HostFrame frame) {
    if (height_ == room_.size()) grow(1);
    if (frame.is_exception_frame()) frame.link = std::exchange(newest_, height_ + 1);
    room_[height_++] = frame;
  }

  void pop() {
    if (top().is_exception_frame()) newest_ = top().link;
    lower_to(height_ - 1);
  }

  /// How many frames have stayed as they were since this observer last asked, so that it looks only at the
  /// rest.
  std::size_t unchanged_frames(Observer observer) const {
    for (Ek& unchanged : unchanged_for_) unchanged = std::min(unchanged, low_water_);
    low_water_ = height_;
    return std::exchange(unchanged_for_[index_of(observer)], height_);
  }

 private:
  friend Calls;

  void lower_to(Ek height) {
    height_ = height;
    low_water_ = std::min(low_water_, height);
  }

  bool is_exception_frame(Ek ek) const {
    return ek > 0 && ek <= height_ && room_[ek - 1].is_exception_frame();
  }
  /// The stack lies in the run's arena, so it counts against the memory limit.
  void grow(std::size_t more);

  Runtime* run_;
  std::span<HostFrame> room_;
  Ek height_ = 0;
  Ek newest_ = 0;
  /// The least height since any observer asked.
  mutable Ek low_water_ = 0;
  mutable std::array<Ek, enum_size<Observer>> unchanged_for_{};
};

/// The host's rules, then the library's.
enum class Rule : std::uint8_t {
  start,
  variable,
  constant,
  closure,
  first_operand,
  second_operand,
  beta,
  delta,
  enter_try,
  leave_try,
  raise_operand,
  raise,
  pass_handler,
  handle,
  call_handler,
  stop,
  new_prompt,
  push_prompt,
  deliver,
  receive,
  pass_prompt,
  pass_auxiliary,
  take,
  abort,
  push,
  push_delim,
};

/// Takes a step, unless the next one is the library's.
bool step_natively(Runtime& run, Host& host);

}  // namespace lockstep::scapi
