#pragma once

#include "machines/source/state.hpp"

// The control operators of the machine `source`. Each is one step. F stands for frames among which there is
// none that the operator looks for, and S for the rest of the stack.

namespace lockstep::source {

/// S → ⟨□⟩level · S
void delimit(Runtime& run, State& state, unsigned level);

/// shift, control, shift0 and control0: F · ⟨□⟩ · S → ⟨□⟩ · S, or for the last two → S. Gives F as a
/// procedure, or null if the run has ended.
Value capture(Runtime& run, State& state, const Expr& form);

/// The whole stack, as a procedure.
Value current_continuation(Runtime& run, const State& state);

/// (k v)
void resume(Runtime& run, State& state, const Continuation& k, Value value);

/// F · (try tag □ handler) · S → (□ value) · S, and the handler is evaluated.
void throw_to(Runtime& run, State& state, Name tag, Value value);

/// S → (push-prompt p □) · S
void push_prompt(Runtime& run, State& state, Value prompt);

/// F · (push-prompt p □) · S → S. Gives F, or null if the run has ended.
Value take_subcontinuation(Runtime& run, State& state, Value prompt);

/// F · (push-prompt p □) · S → S, which gets the value.
void abort_to(Runtime& run, State& state, Value prompt, Value value);

/// S → F · S, or if `is_delimited` → F · (push-prompt p □) · S, where F was taken to p.
void push_subcontinuation(Runtime& run, State& state, Value k, bool is_delimited);

}  // namespace lockstep::source
