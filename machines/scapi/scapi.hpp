#pragma once

#include "machines/execution.hpp"
#include "machines/prompts/translation.hpp"
#include "machines/scapi/host.hpp"
#include "machines/scapi/keeping_exceptions.hpp"
#include "machines/scapi/operators.hpp"

// The host and the library together: delimited control as OCaml's delimcc has it.

namespace lockstep::scapi {

class CodeIndex;
struct State;

/// How the machine reads back what was written of it. See persistence.hpp.
struct Readers {
  Value (*subcontinuation)(std::string_view bytes, const CodeIndex& code, const State& state);
  void (*suspension)(std::string_view bytes, const CodeIndex& code, State& state);
};

struct State {
  Host host;
  Library library;
  Core program;
  /// Kept in the state, so that the laws of persistence use a faulty machine's readers.
  Readers readers;
};

inline std::size_t depth_of(const State& state) { return state.host.frames().size(); }
void draw_state(Picture& picture, const State& state);
State initial_state(Runtime& run, const Core& core);

using Rules = Operators<Calls>;

/// Chooses the library's rule, where the host has none.
template <class R>
struct Transitions {
  using State = scapi::State;

  static State start(Runtime& run, const Core& core) { return initial_state(run, core); }

  static void step(Runtime& run, State& state) {
    if (step_natively(run, state.host)) return;
    const Site at{run, state.host, state.library};
    const Control control = state.host.control;
    if (control.mode == Control::Mode::evaluating) {
      run.fire(Rule::new_prompt);
      return R::new_prompt(at);
    }
    const HostFrame frame = state.host.top();
    if (control.mode == Control::Mode::throwing) return caught(at, frame, {control.tag, control.node});
    switch (frame.role) {
      case Role::deliver: run.fire(Rule::deliver); return R::deliver(at, frame.node, control.node);
      case Role::operand: return delimit(at, as<Binary>(frame.node), control.node, frame.environment);
      case Role::abort:
      case Role::take: return unwind(at, frame.role, frame.node, control.node);
      case Role::call:
      case Role::argument:
      case Role::raise:
      case Role::handler:
      case Role::prompt:
      case Role::auxiliary: run.stop(Reason::bad_argument);  // No value returns to a frame of the library's.
    }
  }

  static void caught(Site at, const HostFrame& frame, Exception x) {
    at.host.pop();
    if (frame.role == Role::prompt) R::unlist(at, x);
    if (x.tag == library_exception.tag) {
      at.run.fire(Rule::receive);
      return R::receive(at, frame.node);
    }
    at.run.fire(frame.role == Role::prompt ? Rule::pass_prompt : Rule::pass_auxiliary);
    throw_exception(at.host, x);
  }

  static void delimit(Site at, const Binary& form, Value v, Environment environment) {
    const Kind expected = form.kind == Kind::push_prompt ? Kind::prompt : Kind::subcontinuation;
    if (v->kind != expected) return static_cast<void>(at.run.stop(Reason::bad_argument));
    at.host.pop();
    if (form.kind == Kind::push_prompt) {
      at.run.fire(Rule::push_prompt);
      return R::push_prompt(at, v, form.second, environment);
    }
    const auto& k = as<Subcontinuation>(v);
    if (form.kind == Kind::push_subcont) {
      at.run.fire(Rule::push);
      return R::push_subcont(at, k, form.second, environment);
    }
    at.run.fire(Rule::push_delim);
    return R::push_delim_subcont(at, k, form.second, environment);
  }

  static void unwind(Site at, Role role, Value p, Value v) {
    if (p->kind != Kind::prompt) return static_cast<void>(at.run.stop(Reason::bad_argument));
    const std::optional<Split> split = R::unwind(at.library.parallel, p);
    if (!split) return static_cast<void>(at.run.stop(Reason::no_prompt));
    at.host.pop();
    if (role == Role::abort) {
      at.run.fire(Rule::abort);
      return R::abort_to(at, p, v, *split);
    }
    at.run.fire(Rule::take);
    return R::take_subcont(at, p, v, *split);
  }
};

/// The configuration of a run of this machine, for callers that replace it with a copy.
inline State& state_in(Execution& execution) { return dynamic_cast<ExecutionOf<State>&>(execution).state; }

/// Steps until a take has handed over its subcontinuation, which is then the value being returned. False if
/// the run ends first.
bool run_to_capture(Execution& execution);

extern const Machine machine;

}  // namespace lockstep::scapi
