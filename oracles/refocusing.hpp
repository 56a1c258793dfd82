#pragma once

#include <optional>

#include "machines/execution.hpp"
#include "machines/frame.hpp"
#include "machines/picture.hpp"

namespace lockstep {

/// A reduction semantics that looks for the next redex from the place of the last, and so neither plugs nor
/// decomposes the whole term. It takes the same steps (Danvy and Nielsen, "Refocusing in Reduction
/// Semantics"). `Variant` has the `Decomposition` and `Rule` of the machine, and
///
///     static Decomposition whole(Arena&, const Core&);
///     static bool go_in(Arena&, Decomposition&);      false at a redex
///     static bool go_out(Arena&, Decomposition&);     false if the context is empty
///     static std::uint64_t work_at(const Decomposition&);
///     static Decomposition contract(Runtime&, const Decomposition&);
template <class Variant>
struct Refocusing {
  using Parts = typename Variant::Decomposition;

  struct State {
    Parts parts;

    friend std::size_t depth_of(const State& state) { return depth_of(state.parts); }
    friend void draw_state(Picture& picture, const State& state) {
      picture.field("focus").term(state.parts.focus);
    }
  };

  static State start(Runtime& run, const Core& core) {
    run.fire(Variant::Rule::start);
    return refocus(run.arena, Variant::whole(run.arena, core));
  }

  static State step(Runtime& run, const State& state) {
    if (is_value(state.parts.focus)) {
      run.fire(Variant::Rule::stop);
      run.finish(state.parts.focus);
      return state;
    }
    if (!run.spend(Variant::work_at(state.parts))) return state;
    const Parts next = Variant::contract(run, state.parts);
    return run.running() ? refocus(run.arena, next) : state;
  }

  static State refocus(Arena& arena, Parts parts) {
    if (is_value(parts.focus) && !Variant::go_out(arena, parts)) return {parts};
    while (Variant::go_in(arena, parts)) {
    }
    return {parts};
  }
};

/// The side of a call that is evaluated next, unless it is a redex or no call.
inline std::optional<Hole> unevaluated_side(Term term) {
  if (term->kind != Kind::apply) return std::nullopt;
  if (!is_value(as<Binary>(term).first)) return Hole::first;
  return is_value(as<Binary>(term).second) ? std::nullopt : std::optional(Hole::second);
}

}  // namespace lockstep
