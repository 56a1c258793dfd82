#pragma once

#include "machines/chain/parts.hpp"
#include "support/copy_words.hpp"
#include "support/deep_recursion.hpp"

// The trampoline of eval1 to eval8, whose reset and resume are calls that return.

namespace lockstep::chain {

/// Deeper nesting ends the run as `depth`. The limit is above the deepest nest of resets that can be written.
inline constexpr std::size_t max_nested_calls = 12'000;
static_assert(max_nested_calls > max_nesting);

/// A configuration whose rule waits for the value of a nested call.
template <class Call>
struct Caller {
  Call call;
  /// The frames and callers from here down.
  std::size_t depth;
};

/// The next tail call, and a record of the host's stack under it.
template <class Call>
struct Nest {
  Call call;
  Stack<Caller<Call>> callers;
};

template <class Call>
std::size_t depth_of(const Nest<Call>& nest) {
  return depth_of(nest.call) + (nest.callers.empty() ? 0 : nest.callers.top().depth);
}

/// `run` makes a nested call by recursion on the host's stack. `step` has to return from inside one, so it
/// leaves the rule that asked, and enters that rule again once the value is known. Thus a rule may nest only
/// once, and may have no effect but to allocate before it does.
template <class Call, class Rule>
class HostOf final : public ExecutionOf<Nest<Call>> {
  using Moment = detail::Moment<Nest<Call>>;

 public:
  /// Takes a step, and perhaps more. It is a pointer so that a stage and its seeded faults share this class.
  using Step = Value (*)(HostOf&);

  HostOf(Runtime& run, Call first, Step transition)
      : ExecutionOf<Nest<Call>>(run, {first, {}}), arena(run.arena), transition_(transition) {}

  void step() override {
    quick_steps_ = 0;
    advance(true);
  }
  void run() override { advance(false); }

  std::size_t step_into(Moment* moments, std::size_t steps) override {
    extent_ = detail::extent_of(this->runtime().world);
    next_moment_ = moments;
    for (const Moment* const end = moments + steps;
         next_moment_ != end && this->running() && is_world_as_it_was();) {
      quick_steps_ = std::min(steps_between_interrupts, static_cast<std::size_t>(end - next_moment_) - 1);
      advance(true);
      detail::keep_moment(next_moment_++, this->runtime(), this->state);
    }
    return static_cast<std::size_t>(std::exchange(next_moment_, nullptr) - moments);
  }

  void fire(Rule rule) { this->runtime().fire(rule); }

  /// Does not count a rule again when the rule is re-entered after a nested call.
  void fire(Rule rule, Event event) {
    if (returned_ == nullptr) this->runtime().fire(rule, event);
  }

  /// The value of a call that is not a tail call. Where there is none yet, or none at all, it gives void,
  /// and what the rule makes of that is ignored.
  [[gnu::noinline]] Value nested(const Call& inner) {
    if (returned_ != nullptr) return std::exchange(returned_, nullptr);
    if (stack_is_low()) return on_fresh_stack([&] { return nested(inner); });
    Nest<Call>& nest = this->state;
    if (nest.callers.size() >= max_nested_calls) this->runtime().stop(Reason::depth);
    if (!this->running()) return void_value;
    // A resume has used up the frame that held its operator, which the configuration still shows.
    const bool resumes = this->runtime().last_rule() == static_cast<std::size_t>(Rule::resume);
    nest.callers = push(arena, {nest.call, depth_of(nest) + (resumes ? 0 : 1)}, nest.callers);
    go_to(inner);
    rule_is_left_ = is_stepping_;
    const Value value = is_stepping_ ? nullptr : trampoline();
    if (value == nullptr) return void_value;
    return_to_caller();
    return value;
  }

  /// The `Step` for these transitions. Returns the rule's result, or null if the rule gives none.
  template <class Transitions>
  [[gnu::flatten]] static Value step_by(HostOf& host) {
    do {
      const Call next = Transitions::step(host, host.state.call);
      if (host.rule_is_left_ || !host.running()) [[unlikely]] {
        host.rule_is_left_ = false;
        break;
      }
      if (next.mode == Mode::result) return next.focus;
      host.go_to(next);
    } while (host.goes_straight_on());
    return nullptr;
  }

  Arena& arena;

 private:
  static constexpr std::size_t steps_between_interrupts = 256;

  bool is_world_as_it_was() const { return detail::extent_of(this->runtime().world) == extent_; }

  /// Whether `step_by` may take the next step too, which spares it a return and a call.
  bool goes_straight_on() {
    if (quick_steps_ == 0 || !this->runtime().has_fuel()) return false;
    --quick_steps_;
    if (next_moment_ == nullptr) return true;
    if (!is_world_as_it_was()) return false;
    detail::keep_moment(next_moment_++, this->runtime(), this->state);
    return true;
  }

  [[gnu::always_inline]] void advance(bool one_step) {
    is_stepping_ = one_step;
    try {
      while (this->running()) {
        for (Value value = trampoline(); value != nullptr;) value = deliver(value);
        if (one_step) return;
      }
    } catch (const std::bad_alloc&) {
      this->runtime().stop(Reason::memory);
    }
  }

  /// Makes tail calls until one gives a result. Null if the run, or the single step, ends first.
  [[gnu::always_inline]] Value trampoline() {
    do {
      detail::heed_interrupt();
      if (!this->runtime().has_fuel()) return this->runtime().stop(Reason::fuel);
      if (!is_stepping_) quick_steps_ = steps_between_interrupts;
      if (const Value value = bounce()) return value;
    } while (!is_stepping_ && this->running());
    return nullptr;
  }

  Value bounce() { return transition_(*this); }

  /// Gives a result to a caller that is not on the host's stack, or ends the run with it.
  Value deliver(Value value) {
    if (this->state.callers.empty()) {
      fire(Rule::stop);
      this->runtime().finish(value);
      return nullptr;
    }
    return_to_caller();
    returned_ = value;
    return bounce();
  }

  void return_to_caller() {
    fire(Rule::restore);
    const Stack<Caller<Call>> callers = this->state.callers;
    this->state = {callers.top().call, callers.rest()};
  }

  void go_to(const Call& call) {
    copy_words(this->state.call, call);
    this->runtime().note_depth(depth_of(this->state));
  }

  Step transition_;
  bool is_stepping_ = false;
  bool rule_is_left_ = false;
  /// Set while a rule is entered again.
  Value returned_ = nullptr;
  /// How many more times `step_by` may go straight on.
  std::size_t quick_steps_ = 0;
  /// Null unless the run is being recorded.
  Moment* next_moment_ = nullptr;
  std::size_t extent_ = 0;
};

/// For `Machine::start`.
template <class Transitions>
std::unique_ptr<Execution> start_on_host(Runtime& run, const Core& core) {
  using Driver = typename Transitions::Driver;
  return std::make_unique<Driver>(run, Transitions::start(run, core), Driver::template step_by<Transitions>);
}

}  // namespace lockstep::chain
