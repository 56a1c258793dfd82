#include "machines/scapi/host.hpp"

#include "language/delta.hpp"
#include "machines/prompts/prompt_form.hpp"

namespace lockstep::scapi {
namespace {

/// Closed code keeps no environment alive, and so none is written with it.
Environment needed_by(Term code, Environment environment) {
  return code->free == 0 ? Environment{} : environment;
}

/// For look-up and δ, which give null when they have ended the run.
void give_if_any(Host& host, Value value) {
  if (value != nullptr) host.control = {Control::Mode::returning, 0, value, {}};
}

bool step_evaluating(Runtime& run, Host& host) {
  const Term code = host.control.node;
  const Environment environment = host.control.environment;
  if (shape_of(code) == Shape::binary) {
    const bool is_try = code->kind == Kind::handle;
    run.fire(is_try ? Rule::enter_try : Rule::first_operand);
    host.push(
        {is_try ? Role::handler : Role::operand, 0, code, needed_by(as<Binary>(code).second, environment)});
    host.control.node = as<Binary>(code).first;
    return true;
  }
  switch (code->kind) {
    case Kind::new_prompt: return false;
    case Kind::variable:
      run.fire(Rule::variable);
      give_if_any(host, look_up(run, environment, as<Variable>(code).index()));
      break;
    case Kind::lambda:
      run.fire(Rule::closure);
      give(host, run.arena.make<Closure>(Node{Kind::closure}, code, needed_by(code, environment)));
      break;
    case Kind::raise:
      run.fire(Rule::raise_operand);
      host.push({Role::raise, 0, code, {}});
      host.control.node = as<Unary>(code).body;
      break;
    case Kind::integer:
    case Kind::boolean:
    case Kind::null:
    case Kind::void_value:
    case Kind::symbol:
    case Kind::string:
    case Kind::pair:
    case Kind::character:
    case Kind::vector:
    case Kind::record:
    case Kind::parameter:
    case Kind::cell:
    case Kind::prompt:
    case Kind::subcontinuation:
    case Kind::primitive:
    case Kind::partial:
    case Kind::closure:
    case Kind::continuation:
    case Kind::call_cc:
    case Kind::shift:
    case Kind::control:
    case Kind::shift0:
    case Kind::control0:
    case Kind::reset:
    case Kind::reset0:
    case Kind::apply:
    case Kind::handle:
    case Kind::push_prompt:
    case Kind::abort_to:
    case Kind::take_subcont:
    case Kind::push_subcont:
    case Kind::install:
    case Kind::perform:
    case Kind::discontinue:
    case Kind::finally:
    case Kind::push_delim_subcont: run.fire(Rule::constant); give(host, code);
  }
  return true;
}

void call_function(Runtime& run, Host& host, Value function, Value argument) {
  if (function->kind == Kind::closure) {
    run.fire(Rule::beta);
    const auto& closure = as<Closure>(function);
    evaluate(host, as<Binder>(closure.code).body, push(run.arena, argument, closure.environment));
  } else {
    run.fire(Rule::delta);
    give_if_any(host, delta(run, function, argument));
  }
  if (run.running()) host.pop();
}

/// The frame that holds the first operand of a form that evaluates both.
std::optional<Role> role_after_first_operand(Kind form) {
  switch (prompt_form(form)) {
    case PromptForm::apply: return Role::call;
    case PromptForm::abort_to: return Role::abort;
    case PromptForm::take_subcont: return Role::take;
    case PromptForm::push_prompt:
    case PromptForm::push_subcont:
    case PromptForm::push_delim_subcont:
    case PromptForm::none: return std::nullopt;
  }
  no_other_case();
}

bool step_returning(Runtime& run, Host& host) {
  const Value value = host.control.node;
  if (host.frames().empty()) {
    run.fire(Rule::stop);
    run.finish(value);
    return true;
  }
  // Field by field: one wide read would have to wait for the narrow writes of the last step.
  const struct {
    Role role;
    const Node* node;
    Environment environment;
  } frame{host.top().role, host.top().node, host.top().environment};
  switch (frame.role) {
    case Role::operand: {
      const std::optional<Role> next = role_after_first_operand(frame.node->kind);
      if (!next) return false;
      run.fire(Rule::second_operand);
      host.pop();
      host.push({*next, 0, value, {}});
      evaluate(host, as<Binary>(frame.node).second, frame.environment);
      return true;
    }
    case Role::call: call_function(run, host, frame.node, value); return true;
    case Role::argument:
      run.fire(Rule::call_handler);
      host.pop();
      host.push({Role::call, 0, value, {}});
      give(host, frame.node);
      return true;
    case Role::raise:
      run.fire(Rule::raise);
      throw_exception(host, {frame.node->label, value});
      return true;
    case Role::handler:
      run.fire(Rule::leave_try);
      host.pop();
      return true;
    case Role::abort:
    case Role::take:
    case Role::deliver:
    case Role::prompt:
    case Role::auxiliary: return false;
  }
  no_other_case();
}

bool step_throwing(Runtime& run, Host& host) {
  const HostFrame frame = host.top();
  if (frame.role != Role::handler) return false;
  const Exception x{host.control.tag, host.control.node};
  host.pop();
  if (frame.node->label == x.tag || frame.node->label == any_tag) {
    run.fire(Rule::handle);
    host.push({Role::argument, 0, x.value, {}});
    evaluate(host, as<Binary>(frame.node).second, frame.environment);
  } else {
    run.fire(Rule::pass_handler);
    throw_exception(host, x);
  }
  return true;
}

}  // namespace

void Host::grow(std::size_t more) {
  constexpr std::size_t first_size = 32;
  const std::size_t size = std::max({first_size, 2 * room_.size(), height_ + more});
  if (size > UINT32_MAX) throw Arena::Exhausted{};
  const std::span<HostFrame> larger = run_->arena.array<HostFrame>(size);
  std::ranges::copy(frames(), larger.begin());
  room_ = larger;
}

bool step_natively(Runtime& run, Host& host) {
  switch (host.control.mode) {
    case Control::Mode::evaluating: return step_evaluating(run, host);
    case Control::Mode::returning: return step_returning(run, host);
    case Control::Mode::throwing: return step_throwing(run, host);
  }
  no_other_case();
}

}  // namespace lockstep::scapi
