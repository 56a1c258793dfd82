#pragma once

#include "language/delta.hpp"
#include "machines/cps/stripping.hpp"
#include "machines/execution.hpp"

// Danvy's stack machine for first-class continuations: φ is an array, and a continuation is a copy of it.

namespace lockstep::cps::swapping {

/// swap φ. The oldest frame comes first.
struct Swap : Node {
  std::span<const Term> frames;
};

/// An array of λv.e that grows in the arena.
class Frames {
 public:
  std::size_t size() const { return size_; }
  std::span<Term> all() const { return room_.first(size_); }

  void push(Arena& arena, Term frame) {
    resize(arena, size_ + 1);
    room_[size_ - 1] = frame;
  }

  Term pop() { return room_[--size_]; }

  /// The caller fills any new places.
  void resize(Arena& arena, std::size_t size) {
    if (size > room_.size()) grow(arena, size);
    size_ = size;
  }

 private:
  void grow(Arena& arena, std::size_t size);

  std::span<Term> room_;
  std::size_t size_ = 0;
};

struct State {
  Frames frames;
  Term term;
  /// How this machine's programs read as those of the standard machine, for the laws.
  Term (*name)(Arena&, Term program);
};

inline std::size_t depth_of(const State& state) { return state.frames.size(); }
void draw_state(Picture& picture, const State& state);

/// Copies the frames, and counts a word for each. The time that takes is charged as work.
void copy_frames(Runtime& run, std::span<const Term> from, Term* to);

enum class Rule : std::uint8_t { start, call, tail_call, capture, delta, receive, pop, swap, stop };

struct Rules {
  static constexpr auto name = cps::name;

  /// φ⊕⋆ = φ
  static void keep(Runtime& /*run*/, Frames& /*phi*/) {}

  /// φ⊕(λv.e) = (λv.e)·φ
  static void push(Runtime& run, Frames& phi, Term c) { phi.push(run.arena, c); }

  /// φ⊕(swap φ') = φ'
  static void reinstate(Runtime& run, Frames& phi, const Swap& saved) {
    phi.resize(run.arena, saved.frames.size());
    copy_frames(run, saved.frames, phi.all().data());
  }

  /// φ⊕(swap φ') again, as the continuation of a call.
  template <class R>
  static void reinstate_for_call(Runtime& run, Frames& phi, const Swap& saved) {
    R::reinstate(run, phi, saved);
  }

  /// swap φ
  static Term capture(Runtime& run, const Frames& phi) {
    const std::span<Term> copy = run.arena.array<Term>(phi.size());
    copy_frames(run, phi.all(), copy.data());
    return run.arena.make<Swap>(head(Sort::captured), copy);
  }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = swapping::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return {{}, body_of(run, {}, core.term, void_value), R::name};
  }

  static void step(Runtime& run, State& state) {
    const auto& e = as<Serious>(state.term);
    if (e.function == nullptr) return from_return(run, state, e.continuation, e.argument);
    if (is_function(e.function)) return from_call(run, state, e);
    // φ, prim t c → φ, c δ(prim,t)
    run.fire(Rule::delta);
    if (const Value result = delta(run, e.function, e.argument))
      state.term = give(run.arena, e.continuation, result);
  }

  /// φ, (λx.λ⋆.e) t c → φ⊕c, e[t/x]
  /// φ, (λx.λ¹k.e) t c → φ⊕c, e[t/x, swap (φ⊕c)/k]
  static void from_call(Runtime& run, State& state, const Serious& e) {
    const Term c = e.continuation;
    run.fire(sort_of(e.function) == Sort::first_class ? Rule::capture
             : c == star                              ? Rule::tail_call
                                                      : Rule::call);
    if (c == star) {
      R::keep(run, state.frames);
    } else if (sort_of(c) == Sort::receiver) {
      R::push(run, state.frames, c);
    } else {
      R::template reinstate_for_call<R>(run, state.frames, as<Swap>(c));
    }
    state.term = body_of(run, state.frames, e.function, e.argument);
  }

  static Term body_of(Runtime& run, const Frames& phi, Term f, Value t) {
    return enter(run, f, t, sort_of(f) == Sort::first_class ? R::capture(run, phi) : star);
  }

  /// φ, c t → φ', e[t/v], where φ⊕c = (λv.e)·φ'; the answer t, where φ⊕c is empty
  static void from_return(Runtime& run, State& state, Term c, Value t) {
    if (sort_of(c) == Sort::receiver) {
      run.fire(Rule::receive);
      state.term = receive(run, c, t);
    } else if (c == star ? state.frames.size() == 0 : as<Swap>(c).frames.empty()) {
      run.fire(Rule::stop);
      run.finish(t);
    } else {
      run.fire(c == star ? Rule::pop : Rule::swap);
      if (c != star) R::reinstate(run, state.frames, as<Swap>(c));
      state.term = receive(run, state.frames.pop(), t);
    }
  }
};

extern const Machine machine;

}  // namespace lockstep::cps::swapping
