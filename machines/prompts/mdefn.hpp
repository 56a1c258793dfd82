#pragma once

#include "language/delta.hpp"
#include "machines/execution.hpp"
#include "machines/prompts/redex.hpp"

// The definitional machine of Dybvig, Peyton Jones and Sabry, "A Monadic Framework for Delimited
// Continuations", as Kiselyov restates it in "Delimited Control in OCaml, Abstractly and Concretely".

namespace lockstep::mdefn {

/// A prompt, or else a context with no prompt frames.
struct Element {
  Value prompt;
  Frames context;
  /// The frames and elements from here down.
  std::size_t depth;
};

using Sequence = Stack<Element>;

struct Subcontinuation : Node {
  Sequence sequence;
  /// The prompt that it was taken to, for push-delim-subcont.
  Value prompt;
};

/// (e, D, E, q)
struct State {
  Term focus;
  Frames context;
  Sequence sequence;
  std::uint64_t next_prompt;
};

inline std::size_t depth_of(Sequence sequence) { return sequence.empty() ? 0 : sequence.top().depth; }
inline std::size_t depth_of(const State& state) { return state.context.size() + depth_of(state.sequence); }
void draw_state(Picture& picture, const State& state);

/// p·E
inline Sequence before(Arena& arena, Value p, Sequence rest) {
  return push(arena, Element{p, {}, 1 + depth_of(rest)}, rest);
}

/// D·E
inline Sequence before(Arena& arena, Frames context, Sequence rest) {
  return push(arena, Element{nullptr, context, context.size() + 1 + depth_of(rest)}, rest);
}

/// The first `count` elements of `upper`, then `rest`.
Sequence before(Arena& arena, Sequence upper, std::size_t count, Sequence rest);

/// A sequence split as E1·p·E2: `above` is the length of E1, and `below` is E2.
struct Cut {
  std::size_t above;
  Sequence below;
};

enum class Rule : std::uint8_t {
  start,
  enter_operator,
  enter_operand,
  control_operand,
  beta,
  delta,
  new_prompt,
  push_prompt,
  take,
  abort,
  push,
  push_delim,
  plug,
  pop_prompt,
  pop_context,
  stop,
};

/// A rule's last operand is the configuration, of which it changes a part.
struct Rules {
  /// Splits the sequence at the nearest p, if there is one.
  static std::optional<Cut> cut(Sequence sequence, Value p) {
    for (std::size_t above = 0; !sequence.empty(); ++above, sequence = sequence.rest()) {
      const Value found = sequence.top().prompt;
      if (found != nullptr && same_prompt(found, p)) return Cut{above, sequence.rest()};
    }
    return std::nullopt;
  }

  /// (F[e], D, E) → (e, F·D, E), where e is no value
  static State descend(Arena& arena, Hole hole, State s) {
    return {operand(s.focus, hole), push(arena, frame_around(s.focus, hole), s.context), s.sequence,
            s.next_prompt};
  }

  /// ((λx.e) v, D, E) → (e[v/x], D, E)
  static State beta(Arena& arena, Term body, Value v, State s) {
    return {substitute(arena, body, v), s.context, s.sequence, s.next_prompt};
  }

  /// (c v, D, E) → (δ(c,v), D, E)
  static State delta(Runtime& run, Value c, Value v, State s) {
    return {lockstep::delta(run, c, v), s.context, s.sequence, s.next_prompt};
  }

  /// (newP, D, E, q) → (q, D, E, q+1)
  static State new_prompt(Arena& arena, State s) {
    return {prompt(arena, s.next_prompt), s.context, s.sequence, s.next_prompt + 1};
  }

  /// (pushP p e, D, E) → (e, •, p·D·E)
  static State push_prompt(Arena& arena, Value p, Term e, State s) {
    return {e, {}, before(arena, p, before(arena, s.context, s.sequence)), s.next_prompt};
  }

  /// (takeSC p v, D, E1·p·E2) → (v (D·E1), •, E2)
  static State take_subcont(Arena& arena, Value p, Value v, Cut cut, State s) {
    const Sequence taken = before(arena, s.context, before(arena, s.sequence, cut.above, {}));
    return {apply(arena, v, arena.make<Subcontinuation>(Node{Kind::subcontinuation}, taken, p)),
            {},
            cut.below,
            s.next_prompt};
  }

  /// (abort p v, D, E1·p·E2) → (v, •, E2)
  static State abort_to(Value v, Cut cut, State s) { return {v, {}, cut.below, s.next_prompt}; }

  /// (pushSC E' e, D, E) → (e, •, E'·D·E)
  static State push_subcont(Arena& arena, const Subcontinuation& k, Term e, State s) {
    return {e,
            {},
            before(arena, k.sequence, k.sequence.size(), before(arena, s.context, s.sequence)),
            s.next_prompt};
  }

  /// (pushDelimSC E' e, D, E) → (e, •, E'·p·D·E), where E' was taken to p
  static State push_delim_subcont(Arena& arena, const Subcontinuation& k, Term e, State s) {
    const Sequence delimited = before(arena, k.prompt, before(arena, s.context, s.sequence));
    return {e, {}, before(arena, k.sequence, k.sequence.size(), delimited), s.next_prompt};
  }

  /// (v, D, E) → (D[v], •, E), where D is not empty
  static State plug(Arena& arena, State s) {
    return {lockstep::plug(arena, s.context, s.focus), {}, s.sequence, s.next_prompt};
  }

  /// (v, •, p·E) → (v, •, E)
  static State pop_prompt(State s) { return {s.focus, {}, s.sequence.rest(), s.next_prompt}; }

  /// (v, •, D·E) → (v, D, E)
  static State pop_context(State s) {
    return {s.focus, s.sequence.top().context, s.sequence.rest(), s.next_prompt};
  }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = mdefn::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return {core.term, {}, {}, 0};
  }

  static State step(Runtime& run, const State& s) {
    if (s.focus->kind == Kind::new_prompt) {
      run.fire(Rule::new_prompt);
      return R::new_prompt(run.arena, s);
    }
    if (shape_of(s.focus) != Shape::binary) return from_value(run, s);
    const std::optional<Hole> hole = unevaluated_operand(s.focus);
    if (!hole) return contract(run, as<Binary>(s.focus).first, as<Binary>(s.focus).second, s);
    const Rule in_call = *hole == Hole::first ? Rule::enter_operator : Rule::enter_operand;
    run.fire(s.focus->kind == Kind::apply ? in_call : Rule::control_operand);
    return R::descend(run.arena, *hole, s);
  }

  static State from_value(Runtime& run, const State& s) {
    if (!s.context.empty()) {
      if (!run.spend(s.context.size())) return s;
      run.fire(Rule::plug);
      return R::plug(run.arena, s);
    }
    if (s.sequence.empty()) {
      run.fire(Rule::stop);
      run.finish(s.focus);
      return s;
    }
    if (s.sequence.top().prompt != nullptr) {
      run.fire(Rule::pop_prompt);
      return R::pop_prompt(s);
    }
    run.fire(Rule::pop_context);
    return R::pop_context(s);
  }

  static State contract(Runtime& run, Value v, Term e, const State& s) {
    const Kind form = s.focus->kind;
    if (form == Kind::apply) {
      if (v->kind == Kind::lambda) {
        run.fire(Rule::beta);
        return R::beta(run.arena, as<Binder>(v).body, e, s);
      }
      run.fire(Rule::delta);
      return R::delta(run, v, e, s);
    }
    if (form == Kind::push_subcont || form == Kind::push_delim_subcont) {
      if (v->kind != Kind::subcontinuation) return stuck<State>(run, Reason::bad_argument);
      const auto& k = as<Subcontinuation>(v);
      if (!run.spend(k.sequence.size())) return s;
      if (form == Kind::push_subcont) {
        run.fire(Rule::push);
        return R::push_subcont(run.arena, k, e, s);
      }
      run.fire(Rule::push_delim);
      return R::push_delim_subcont(run.arena, k, e, s);
    }
    if (v->kind != Kind::prompt) return stuck<State>(run, Reason::bad_argument);
    if (form == Kind::push_prompt) {
      run.fire(Rule::push_prompt);
      return R::push_prompt(run.arena, v, e, s);
    }
    const std::optional<Cut> cut = R::cut(s.sequence, v);
    if (!cut) return stuck<State>(run, Reason::no_prompt);
    if (form == Kind::abort_to) {
      run.fire(Rule::abort);
      return R::abort_to(e, *cut, s);
    }
    run.fire(Rule::take);
    return R::take_subcont(run.arena, v, e, *cut, s);
  }
};

extern const Machine machine;

}  // namespace lockstep::mdefn
