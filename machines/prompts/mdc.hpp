#pragma once

#include "language/delta.hpp"
#include "machines/execution.hpp"
#include "machines/prompts/prompt_form.hpp"
#include "machines/prompts/redex.hpp"

// The machine M_dc of Kiselyov, "Delimited Control in OCaml, Abstractly and Concretely". Every dialect
// reaches it.

namespace lockstep::mdc {

struct Subcontinuation : Node {
  Frames frames;
  /// The prompt that it was taken to, for push-delim-subcont.
  Value prompt;
};

/// (e, D, q)
struct State {
  Term focus;
  Frames stack;
  std::uint64_t next_prompt;
};

inline std::size_t depth_of(const State& state) { return state.stack.size(); }
void draw_state(Picture& picture, const State& state);

/// The first nine rules push a frame.
enum class Rule : std::uint8_t {
  enter_operator,
  enter_operand,
  push_prompt_prompt,
  abort_prompt,
  abort_value,
  take_prompt,
  take_receiver,
  push_subcont_operand,
  push_delim_operand,
  start,
  beta,
  delta,
  new_prompt,
  enter,
  exit,
  take,
  abort,
  push,
  push_delim,
  ret,
  stop,
};

inline constexpr std::string_view rule_names[] = {"operator",
                                                  "operand",
                                                  "pushP-prompt",
                                                  "abort-prompt",
                                                  "abort-value",
                                                  "takeSC-prompt",
                                                  "takeSC-receiver",
                                                  "pushSC-subcont",
                                                  "pushDelimSC-subcont",
                                                  "start",
                                                  "beta",
                                                  "delta",
                                                  "new",
                                                  "enter",
                                                  "exit",
                                                  "take",
                                                  "abort",
                                                  "push",
                                                  "push-delim",
                                                  "return",
                                                  "stop"};

constexpr Rule frame_rule(Kind form, Hole hole) {
  const bool is_first = hole == Hole::first;
  switch (prompt_form(form)) {
    case PromptForm::apply: return is_first ? Rule::enter_operator : Rule::enter_operand;
    case PromptForm::push_prompt: return Rule::push_prompt_prompt;
    case PromptForm::abort_to: return is_first ? Rule::abort_prompt : Rule::abort_value;
    case PromptForm::take_subcont: return is_first ? Rule::take_prompt : Rule::take_receiver;
    case PromptForm::push_subcont: return Rule::push_subcont_operand;
    case PromptForm::push_delim_subcont:
    case PromptForm::none: return Rule::push_delim_operand;
  }
  no_other_case();
}

/// A stack split as D1·(pushP p □)·D2: `above` is the length of D1, and `below` is D2.
struct Cut {
  std::size_t above;
  Frames below;
};

inline Value subcontinuation(Arena& arena, Frames frames, Value p) {
  return arena.make<Subcontinuation>(Node{Kind::subcontinuation}, frames, p);
}

struct Rules {
  /// Splits the stack at the nearest pushP p □, if there is one.
  static std::optional<Cut> cut(Frames stack, Value p) {
    for (std::size_t above = 0; !stack.empty(); ++above, stack = stack.rest()) {
      if (is_prompt_frame(stack.top()) && same_prompt(stack.top().other, p)) return Cut{above, stack.rest()};
    }
    return std::nullopt;
  }

  /// (F[e], D, q) → (e, F·D, q), where e is no value
  static State descend(Arena& arena, Term form, Hole hole, Frames d, std::uint64_t q) {
    return {operand(form, hole), push(arena, frame_around(form, hole), d), q};
  }

  /// ((λx.e) v, D, q) → (e[v/x], D, q)
  static State beta(Arena& arena, Term body, Value v, Frames d, std::uint64_t q) {
    return {substitute(arena, body, v), d, q};
  }

  /// (c v, D, q) → (δ(c,v), D, q)
  static State delta(Runtime& run, Value c, Value v, Frames d, std::uint64_t q) {
    return {lockstep::delta(run, c, v), d, q};
  }

  /// (newP, D, q) → (q, D, q+1)
  static State new_prompt(Arena& arena, Frames d, std::uint64_t q) { return {prompt(arena, q), d, q + 1}; }

  /// (pushP p e, D, q) → (e, (pushP p □)·D, q), where e is no value
  static State enter(Arena& arena, Value p, Term e, Frames d, std::uint64_t q) {
    return {e, push(arena, prompt_frame(p), d), q};
  }

  /// (pushP p v, D, q) → (v, D, q)
  static State exit(Value v, Frames d, std::uint64_t q) { return {v, d, q}; }

  /// (takeSC p v, D1·(pushP p □)·D2, q) → (v D1, D2, q)
  static State take_subcont(Arena& arena, Value p, Value v, Frames d, Cut cut, std::uint64_t q) {
    return {apply(arena, v, subcontinuation(arena, take(arena, d, cut.above), p)), cut.below, q};
  }

  /// (abort p v, D1·(pushP p □)·D2, q) → (v, D2, q)
  static State abort_to(Value v, Frames /*d*/, Cut cut, std::uint64_t q) { return {v, cut.below, q}; }

  /// (pushSC D' e, D, q) → (e, D'·D, q)
  static State push_subcont(Arena& arena, const Subcontinuation& k, Term e, Frames d, std::uint64_t q) {
    return {e, append(arena, k.frames, d), q};
  }

  /// (pushDelimSC D' e, D, q) → (e, D'·(pushP p □)·D, q), where D' was taken to p
  static State push_delim_subcont(Arena& arena, const Subcontinuation& k, Term e, Frames d, std::uint64_t q) {
    return {e, append(arena, k.frames, push(arena, prompt_frame(k.prompt), d)), q};
  }

  /// (v, F·D, q) → (F[v], D, q)
  static State ret(Arena& arena, Value v, const Frame& frame, Frames d, std::uint64_t q) {
    return {plug(arena, frame, v), d, q};
  }
};

/// Chooses the rule.
template <class R>
struct Transitions {
  using State = mdc::State;

  static State start(Runtime& run, const Core& core) {
    run.fire(Rule::start);
    return {core.term, {}, 0};
  }

  static State step(Runtime& run, const State& state) {
    const auto& [e, d, q] = state;
    if (shape_of(e) == Shape::binary) {
      const std::optional<Hole> hole = unevaluated_operand(e);
      if (!hole) return contract(run, as<Binary>(e), d, q);
      run.fire(frame_rule(e->kind, *hole));
      return R::descend(run.arena, e, *hole, d, q);
    }
    if (e->kind == Kind::new_prompt) {
      run.fire(Rule::new_prompt);
      return R::new_prompt(run.arena, d, q);
    }
    if (!d.empty()) {
      run.fire(Rule::ret);
      return R::ret(run.arena, e, d.top(), d.rest(), q);
    }
    run.fire(Rule::stop);
    run.finish(e);
    return state;
  }

  static State contract(Runtime& run, const Binary& redex, Frames d, std::uint64_t q) {
    const Value v = redex.first;
    const Term e = redex.second;
    switch (prompt_form(redex.kind)) {
      case PromptForm::apply:
        if (v->kind == Kind::lambda) {
          run.fire(Rule::beta);
          return R::beta(run.arena, as<Binder>(v).body, e, d, q);
        }
        run.fire(Rule::delta);
        return R::delta(run, v, e, d, q);
      case PromptForm::push_prompt:
        if (v->kind != Kind::prompt) return stuck<State>(run, Reason::bad_argument);
        if (is_value(e)) {
          run.fire(Rule::exit);
          return R::exit(e, d, q);
        }
        run.fire(Rule::enter);
        return R::enter(run.arena, v, e, d, q);
      case PromptForm::take_subcont:
      case PromptForm::abort_to: return unwind(run, redex.kind, v, e, d, q);
      case PromptForm::push_subcont:
      case PromptForm::push_delim_subcont: return reinstate(run, redex.kind, v, e, d, q);
      case PromptForm::none: return stuck<State>(run, Reason::bad_argument);
    }
    no_other_case();
  }

  static State unwind(Runtime& run, Kind form, Value p, Value v, Frames d, std::uint64_t q) {
    if (p->kind != Kind::prompt) return stuck<State>(run, Reason::bad_argument);
    const std::optional<Cut> cut = R::cut(d, p);
    if (!cut) return stuck<State>(run, Reason::no_prompt);
    if (form == Kind::abort_to) {
      run.fire(Rule::abort);
      return R::abort_to(v, d, *cut, q);
    }
    run.fire(Rule::take);
    return R::take_subcont(run.arena, p, v, d, *cut, q);
  }

  static State reinstate(Runtime& run, Kind form, Value k, Term e, Frames d, std::uint64_t q) {
    if (k->kind != Kind::subcontinuation) return stuck<State>(run, Reason::bad_argument);
    const auto& saved = as<Subcontinuation>(k);
    // Each push can double the stack. Takes need no charge: they only remove what was pushed.
    if (!run.spend(saved.frames.size())) return {};
    if (form == Kind::push_subcont) {
      run.fire(Rule::push);
      return R::push_subcont(run.arena, saved, e, d, q);
    }
    run.fire(Rule::push_delim);
    return R::push_delim_subcont(run.arena, saved, e, d, q);
  }
};

/// This machine may copy frames that no other machine has. Each copy is charged as work, and takes a few
/// steps to return through.
constexpr double overhead_of_copies(const Effort& effort) {
  return linear_overhead(effort) + 4 * effort.work;
}

extern const Machine machine;

}  // namespace lockstep::mdc
