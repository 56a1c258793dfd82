#pragma once

#include "machines/prompts/mdc.hpp"

// The machine M^i_dc of Kiselyov, "Delimited Control in OCaml, Abstractly and Concretely": `mdc` with two
// rules changed, so that whatever is captured or reinstated lies between two prompt frames.

namespace lockstep::midc {

using mdc::State;

/// (pushP p' □)·D, for the auxiliary prompt q
inline Frames under_auxiliary(Arena& arena, Frames d, std::uint64_t q) {
  return push(arena, prompt_frame(prompt(arena, q, auxiliary_label)), d);
}

struct Rules : mdc::Rules {
  /// (takeSC p v, D1·(pushP p □)·D2, q) → (v ((pushP q □)·D1), D2, q+1)
  static State take_subcont(Arena& arena, Value p, Value v, Frames d, mdc::Cut cut, std::uint64_t q) {
    const Frames taken = under_auxiliary(arena, take(arena, d, cut.above), q);
    return {apply(arena, v, mdc::subcontinuation(arena, taken, p)), cut.below, q + 1};
  }

  /// (pushSC D' e, D, q) → (e, D'·(pushP q □)·D, q+1)
  static State push_subcont(Arena& arena, const mdc::Subcontinuation& k, Term e, Frames d, std::uint64_t q) {
    return {e, append(arena, k.frames, under_auxiliary(arena, d, q)), q + 1};
  }
};

extern const Machine machine;

}  // namespace lockstep::midc
