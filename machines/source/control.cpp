#include "machines/source/control.hpp"

#include <algorithm>

namespace lockstep::source {
namespace {

/// The stack from the nearest such frame on. If there is none, it is empty and the run ends for that reason.
template <class Test>
Frames from_nearest(Runtime& run, Frames stack, Reason if_missing, Test is_wanted) {
  while (!stack.empty() && !is_wanted(stack.top())) stack = stack.rest();
  if (stack.empty()) run.stop(if_missing);
  return stack;
}

Frames from_prompt(Runtime& run, Frames stack, Value prompt) {
  if (prompt->kind != Kind::prompt) {
    run.stop(Reason::bad_argument);
    return {};
  }
  return from_nearest(run, stack, Reason::no_prompt, [&](const Frame& frame) {
    return frame.kind == Frame::Kind::prompt && frame.held == prompt;
  });
}

/// The frames of `stack` that lie above `lower`.
Frames above(Runtime& run, Frames stack, Frames lower) {
  return take(run.arena, stack, stack.size() - lower.size());
}

/// Each time can double the stack, so it counts as work.
void put_back(Runtime& run, State& state, Frames frames) {
  if (run.spend(frames.size())) state.stack = append(run.arena, frames, state.stack);
}

}  // namespace

void delimit(Runtime& run, State& state, unsigned level) {
  push_frame(run, state, {.kind = Frame::Kind::delimiter, .level = static_cast<std::uint8_t>(level)});
}

Value capture(Runtime& run, State& state, const Expr& form) {
  const bool is_zero = form.form == Form::shift0 || form.form == Form::control0;
  const bool is_shift = form.form == Form::shift || form.form == Form::shift0;
  const std::uint8_t level = is_zero ? zero_level : std::max<std::uint8_t>(form.level, 1);
  const Frames rest = from_nearest(run, state.stack, Reason::no_prompt, [&](const Frame& frame) {
    return frame.kind == Frame::Kind::delimiter &&
           (is_zero ? frame.level == zero_level : frame.level >= level);
  });
  if (rest.empty()) return nullptr;
  const Frames taken = above(run, state.stack, rest);
  state.stack = is_zero ? rest.rest() : rest;
  const auto effect = is_shift ? Continuation::Effect::composes_delimited : Continuation::Effect::composes;
  return run.arena.make<Continuation>(Node{Kind::continuation}, taken, effect, level);
}

Value current_continuation(Runtime& run, const State& state) {
  return run.arena.make<Continuation>(Node{Kind::continuation}, state.stack, Continuation::Effect::replaces);
}

void resume(Runtime& run, State& state, const Continuation& k, Value value) {
  if (k.effect == Continuation::Effect::replaces) {
    run.fire(Rule::jump);
    state.stack = k.frames;
  } else {
    run.fire(Rule::resume);
    if (k.effect == Continuation::Effect::composes_delimited) delimit(run, state, k.level);
    put_back(run, state, k.frames);
  }
  state.give(value);
}

void throw_to(Runtime& run, State& state, Name tag, Value value) {
  const Frames rest = from_nearest(run, state.stack, Reason::uncaught, [&](const Frame& frame) {
    return frame.kind == Frame::Kind::handler && frame.form->name() == tag;
  });
  if (rest.empty()) return;
  state.stack = rest;
  const Frame handler = state.pop();
  push_frame(run, state, {.kind = Frame::Kind::form, .hole = 1, .form = handler.form, .held = value});
  state.evaluate(handler.form->last(), handler.environment);
}

void push_prompt(Runtime& run, State& state, Value prompt) {
  if (prompt->kind != Kind::prompt) run.stop(Reason::bad_argument);
  push_frame(run, state, {.kind = Frame::Kind::prompt, .held = prompt});
}

Value take_subcontinuation(Runtime& run, State& state, Value prompt) {
  const Frames rest = from_prompt(run, state.stack, prompt);
  if (rest.empty()) return nullptr;
  const Frames taken = above(run, state.stack, rest);
  state.stack = rest.rest();
  return run.arena.make<Subcontinuation>(Node{Kind::subcontinuation}, taken, prompt);
}

void abort_to(Runtime& run, State& state, Value prompt, Value value) {
  const Frames rest = from_prompt(run, state.stack, prompt);
  if (rest.empty()) return;
  state.stack = rest.rest();
  state.give(value);
}

void push_subcontinuation(Runtime& run, State& state, Value k, bool is_delimited) {
  if (k->kind != Kind::subcontinuation) run.stop(Reason::bad_argument);
  if (!run.running()) return;
  if (is_delimited) push_prompt(run, state, as<Subcontinuation>(k).prompt);
  put_back(run, state, as<Subcontinuation>(k).frames);
}

}  // namespace lockstep::source
