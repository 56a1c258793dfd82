#pragma once

#include <type_traits>
#include <utility>

#include "machines/machine.hpp"
#include "support/heed_interrupt.hpp"
#include "support/spare_block.hpp"

namespace lockstep {

/// An execution whose configuration can be seen. Relations depend on this alone, so a machine and all its
/// seeded faults share one compiled relation. Beside `State` stand two functions:
///
///     std::size_t depth_of(const State&);
///     void draw_state(Picture&, const State&);
template <class State>
class ExecutionOf : public Execution {
 public:
  ExecutionOf(Runtime& runtime, State initial) : Execution(runtime), state(std::move(initial)) {
    playhead.state = reinterpret_cast<const std::byte*>(std::addressof(state));
  }

  std::size_t depth() const final { return depth_of(shown()); }
  void draw(Picture& picture) const final { draw_state(picture, shown()); }

  /// This is `state`, unless the run is played from a recording.
  const State& shown() const { return *reinterpret_cast<const State*>(playhead.state); }

  /// Takes up to `steps` steps and keeps a moment for each, but stops after one that changes the world. Gives
  /// the number kept. A machine need not have it: a recording then takes one step at a time.
  virtual std::size_t step_into(detail::Moment<State>* /*moments*/, std::size_t /*steps*/) { return 0; }

  State state;
};

template <class State>
const State& state_of(const Execution& execution) {
  return dynamic_cast<const ExecutionOf<State>&>(execution).shown();
}

/// Runs a transition function. `Transitions` has a type `State` and
///
///     static State start(Runtime&, const Core&);     or, to run the source program, with const Expr&
///     static State step(Runtime&, const State&);     or, to work in place,  void step(Runtime&, State&)
///
/// A step calls `Runtime::fire` once; `start` may. What a step returns after it has ended the run is ignored.
template <class Transitions>
class Stepper final : public ExecutionOf<typename Transitions::State> {
  using State = typename Transitions::State;
  using Moment = detail::Moment<State>;

 public:
  Stepper(Runtime& runtime, const Core& core)
      : ExecutionOf<State>(runtime, Transitions::start(runtime, core)) {}
  Stepper(Runtime& runtime, const Expr& program)
      : ExecutionOf<State>(runtime, Transitions::start(runtime, program)) {}

  void step() override { advance(1); }
  void run() override {
    while (this->running()) advance(steps_between_interrupts);
  }
  std::size_t step_into(Moment* moments, std::size_t steps) override {
    return works_in_place ? 0 : advance(steps, moments);
  }

  static void* operator new(std::size_t /*bytes*/) { return detail::SpareBlock::take<Stepper>(); }
  static void operator delete(void* block) { detail::SpareBlock::give_back<Stepper>(block); }

 private:
  static constexpr std::uint64_t steps_between_interrupts = 256;
  static constexpr bool works_in_place =
      std::is_void_v<decltype(Transitions::step(std::declval<Runtime&>(), std::declval<State&>()))>;

  std::size_t advance(std::uint64_t steps, Moment* const moments = nullptr) {
    detail::heed_interrupt();
    Runtime& run = this->runtime();
    if (!run.running()) return 0;
    next_moment_ = moments;
    try {
      take_steps(steps);
    } catch (const std::bad_alloc&) {
      run.stop(Reason::memory);
    }
    if constexpr (works_in_place) {
      return 0;
    } else {
      if (next_moment_ != moments) this->state = next_moment_[-1].state;
      if (!run.running()) {
        run.note_depth(depth_of(this->state));
        if (moments != nullptr) keep_moment(this->state);
      }
      return static_cast<std::size_t>(next_moment_ - moments);
    }
  }

  // One loop serves all callers, so that the rules are inlined once. It catches nothing, since g++ keeps few
  // values in registers within a `try`.
  [[gnu::noinline, gnu::flatten]] void take_steps(std::uint64_t steps) {
    Runtime& run = this->runtime();
    std::conditional_t<works_in_place, State&, State> current = this->state;
    const std::size_t extent = works_in_place || next_moment_ == nullptr ? 0 : detail::extent_of(run.world);
    do {
      if (!run.has_fuel()) [[unlikely]] {
        if constexpr (works_in_place) run.note_depth(depth_of(current));
        return static_cast<void>(run.stop(Reason::fuel));
      }
      if constexpr (works_in_place) {
        Transitions::step(run, current);
        run.note_depth(depth_of(current));
        if (!run.running()) return;
      } else {
        const State next = Transitions::step(run, current);
        if (!run.running()) return;
        current = next;
        run.note_depth(depth_of(current));
        if (next_moment_ == nullptr) {
          this->state = current;
        } else {
          keep_moment(current);
          if (detail::extent_of(run.world) != extent) return;
        }
      }
    } while (--steps > 0);
  }

  void keep_moment(const State& now) {
    new (next_moment_++) Moment{detail::RecordedCounters::of(this->runtime()), now};
  }

  /// Null unless the run is being recorded.
  Moment* next_moment_ = nullptr;
};

/// For `Machine::start`.
template <class Transitions>
std::unique_ptr<Execution> start_with(Runtime& runtime, const Core& core) {
  return std::make_unique<Stepper<Transitions>>(runtime, core);
}

/// For `Machine::start_from_source`.
template <class Transitions>
std::unique_ptr<Execution> start_from_source_with(Runtime& runtime, const Expr& program) {
  return std::make_unique<Stepper<Transitions>>(runtime, program);
}

/// For a rule that cannot go on: ends the run, and gives a state that nobody will look at.
template <class State>
State stuck(Runtime& run, Reason reason) {
  run.stop(reason);
  return {};
}

}  // namespace lockstep
