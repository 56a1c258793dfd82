#pragma once

#include "machines/prompts/mex.hpp"
#include "machines/prompts/redex.hpp"

// `mex` with fresh identifiers and a test of their equality: M'_ex of Kiselyov, "Delimited Control in OCaml,
// Abstractly and Concretely". Its unit, pairs, fst, snd and branch are δ's void, cons, car, cdr and %if.

namespace lockstep::mex_extended {

/// The constant that tells whether a pair holds one identifier twice. δ's `eq?` has no answer for that.
inline constexpr Node same_identifiers{Kind::closure};

/// (e, D, q). An identifier is written, and prints, as a prompt.
struct State {
  mex::State base;
  std::uint64_t next_identifier;
};

inline std::size_t depth_of(const State& state) { return depth_of(state.base); }
void draw_state(Picture& picture, const State& state);

struct Rules {
  /// (newQ, D, q) → (q, D, q+1)
  static State new_identifier(Arena& arena, Frames d, std::uint64_t q) {
    return {{prompt(arena, q), d}, q + 1};
  }

  /// (same (q1,q2), D, q) → (q1 = q2, D, q)
  static State compare(Value q1, Value q2, Frames d, std::uint64_t q) {
    return {{boolean(same_prompt(q1, q2)), d}, q};
  }
};

/// The step of `mex`, compiled once.
mex::State step_as_mex(Runtime& run, const mex::State& state);

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = mex_extended::State;

  static State start(Runtime& run, const Core& core) {
    return {mex::Transitions<mex::Rules>::start(run, core), 0};
  }

  static State step(Runtime& run, const State& state) {
    const auto& [e, d] = state.base;
    const std::uint64_t q = state.next_identifier;
    if (e->kind == Kind::new_prompt) {
      run.fire(mex::Rule::new_identifier);
      return R::new_identifier(run.arena, d, q);
    }
    if (e->kind != Kind::apply || as<Binary>(e).first != &same_identifiers || !is_value(as<Binary>(e).second))
      return {step_as_mex(run, state.base), q};
    if (as<Binary>(e).second->kind != Kind::pair) return stuck<State>(run, Reason::bad_argument);
    const auto& both = as<Pair>(as<Binary>(e).second);
    if (both.car->kind != Kind::prompt || both.cdr->kind != Kind::prompt)
      return stuck<State>(run, Reason::bad_argument);
    run.fire(mex::Rule::compare);
    return R::compare(both.car, both.cdr, d, q);
  }
};

extern const Machine machine;

}  // namespace lockstep::mex_extended
