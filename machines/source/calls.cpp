#include "machines/source/calls.hpp"

#include "machines/source/control.hpp"
#include "machines/source/primitives.hpp"

namespace lockstep::source {
namespace {

void refuse_call(Runtime& run, Reason reason) {
  run.fire(Rule::call);
  run.stop(reason);
}

/// Whether a call with one argument would be an error, whatever that argument is.
bool refuses_one_argument(Value procedure) {
  if (procedure->kind == Kind::closure) return as<Closure>(procedure).parameters.size() != 1;
  if (procedure->kind != Kind::primitive) return procedure->kind != Kind::continuation;
  const Arity arity = arity_of(as<Primitive>(procedure).builtin);
  return arity.count != 1 && arity.if_passed == Reason::arity;
}

/// Scheme systems differ in how far they get before they notice a bad argument, so that is unspecified.
void begin_traversal(Runtime& run, State& state, Frame::Kind kind, Value procedure, Value list) {
  if (refuses_one_argument(procedure) || !require_list(run, list))
    return refuse_call(run, Reason::unspecified);
  traverse(run, state, {.kind = kind, .held = procedure, .items = list});
}

void apply_builtin(Runtime& run, State& state, Builtin builtin, std::span<Value> arguments) {
  if (builtin == Builtin::map)
    return begin_traversal(run, state, Frame::Kind::map, arguments[0], arguments[1]);
  if (builtin == Builtin::for_each)
    return begin_traversal(run, state, Frame::Kind::for_each, arguments[0], arguments[1]);
  if (builtin == Builtin::call_cc) {
    run.fire(Rule::call_cc);
    return schedule_call(run, state, arguments[0], current_continuation(run, state));
  }
  run.fire(Rule::primitive);
  state.give(apply_primitive(run, builtin, arguments));
}

}  // namespace

void call(Runtime& run, State& state, Value procedure, std::span<Value> arguments) {
  if (procedure->kind == Kind::closure) {
    const auto& closure = as<Closure>(procedure);
    if (arguments.size() != closure.parameters.size()) return refuse_call(run, Reason::arity);
    run.fire(Rule::call);
    return state.evaluate(*closure.body, bind(run, closure.parameters, arguments, closure.environment));
  }
  if (procedure->kind == Kind::continuation) {
    if (arguments.size() > 1) return refuse_call(run, Reason::arity);
    run.world.resumed_with_nothing |= arguments.empty();
    return resume(run, state, as<Continuation>(procedure), arguments.empty() ? void_value : arguments[0]);
  }
  if (procedure->kind != Kind::primitive) return refuse_call(run, Reason::not_a_function);
  const Builtin builtin = as<Primitive>(procedure).builtin;
  const Arity arity = arity_of(builtin);
  if (arguments.size() != arity.count) return refuse_call(run, arity.if_passed);
  apply_builtin(run, state, builtin, arguments);
}

void call_with_one(Runtime& run, State& state, Value procedure, Value argument) {
  call(run, state, procedure, {run.arena.make<Value>(argument), 1});
}

void schedule_call(Runtime& run, State& state, Value procedure, Value argument) {
  push_frame(run, state, {.kind = Frame::Kind::call, .held = procedure});
  state.give(argument);
}

void call_by_name(Runtime& run, State& state, Builtin builtin, std::span<Value> arguments) {
  const Arity arity = arity_of(builtin);
  if (arguments.size() != arity.count && arity.if_named != Reason::none)
    return refuse_call(run, arity.if_named);
  apply_builtin(run, state, builtin, arguments);
}

void traverse(Runtime& run, State& state, Frame frame) {
  run.fire(Rule::traverse);
  if (frame.items != null_value) {
    const auto& items = as<Pair>(std::exchange(frame.items, as<Pair>(frame.items).cdr));
    push_frame(run, state, frame);
    return schedule_call(run, state, frame.held, items.car);
  }
  Value result = frame.kind == Frame::Kind::map ? null_value : void_value;
  for (const Value value : frame.values) result = pair(run.arena, value, result);
  run.spend(frame.values.size());
  state.give(result);
}

}  // namespace lockstep::source
