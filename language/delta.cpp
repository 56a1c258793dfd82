#include "language/delta.hpp"

#include <array>

#include "language/value.hpp"

namespace lockstep {

Value delta(Runtime& run, Value constant, Value argument) {
  std::uint32_t missing = constant->label;
  if (constant->kind == Kind::primitive) {
    missing = std::max(as<Primitive>(constant).count, 1U);
  } else if (constant->kind != Kind::partial) {
    return run.stop(Reason::not_a_function);
  }
  if (missing > 1) return run.arena.make<Partial>(Node{Kind::partial, missing - 1}, constant, argument);

  Value head = constant;
  while (head->kind == Kind::partial) head = as<Partial>(head).function;
  const auto& function = as<Primitive>(head);
  // A primitive of no arguments has been applied to a dummy.
  if (function.count == 0) return run.primitives(run, function, {});

  std::array<Value, 4> few{};
  const std::span<Value> arguments = function.count <= few.size() ? std::span(few).first(function.count)
                                                                  : run.arena.array<Value>(function.count);
  arguments.back() = argument;
  for (std::size_t i = arguments.size() - 1; i > 0; --i, constant = as<Partial>(constant).function) {
    arguments[i - 1] = as<Partial>(constant).argument;
  }
  return run.primitives(run, function, arguments);
}

}  // namespace lockstep
