#include "language/delta.hpp"

#include <array>

#include "language/value.hpp"

namespace lockstep {

namespace {

/// For a primitive that has two or more arguments, and now gets its last.
[[gnu::noinline]] Value complete(Runtime& run, Value partial, Value argument) {
  Value head = as<Partial>(partial).function;
  if (head->kind == Kind::primitive) {
    const std::array both{as<Partial>(partial).argument, argument};
    return run.primitives(run, as<Primitive>(head), both);
  }
  while (head->kind == Kind::partial) head = as<Partial>(head).function;
  const auto& function = as<Primitive>(head);
  std::array<Value, 4> few{};
  const std::span<Value> arguments = function.count <= few.size() ? std::span(few).first(function.count)
                                                                  : run.arena.array<Value>(function.count);
  arguments.back() = argument;
  for (std::size_t i = arguments.size() - 1; i > 0; --i, partial = as<Partial>(partial).function) {
    arguments[i - 1] = as<Partial>(partial).argument;
  }
  return run.primitives(run, function, arguments);
}

/// A primitive of no arguments has been applied to a dummy.
[[gnu::noinline]] Value act_at_once(Runtime& run, const Primitive& function, Value argument) {
  return run.primitives(run, function, {&argument, function.count});
}

}  // namespace

Value delta(Runtime& run, Value constant, Value argument) {
  std::uint32_t missing = constant->label;
  if (constant->kind == Kind::primitive) {
    missing = as<Primitive>(constant).count;
    if (missing <= 1) return act_at_once(run, as<Primitive>(constant), argument);
  } else if (constant->kind != Kind::partial) {
    return run.stop(Reason::not_a_function);
  }
  if (missing <= 1) return complete(run, constant, argument);
  return run.arena.make<Partial>(Node{Kind::partial, missing - 1}, constant, argument);
}

}  // namespace lockstep
