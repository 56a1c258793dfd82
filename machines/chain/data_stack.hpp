#pragma once

#include "machines/chain/parts.hpp"

// The data stack of eval4 to eval11. Where the paper matches a stack against a pattern, a rule here pops. A
// stack of the wrong shape, which only a fault makes, ends the run as `bad-argument`.

namespace lockstep::chain {

enum class Holds : std::uint8_t { value, environment, return_address };

/// For the stages before eval8, which keep no continuation on the stack.
struct NoAddress {};

/// A value, VEnv(vs) or VK(c).
template <class Address>
struct Slot {
  Slot(Value v) : holds(Holds::value), value(v) {}
  Slot(Environment vs) : holds(Holds::environment), environment(vs) {}
  Slot(Address c) : holds(Holds::return_address), address(c) {}

  Holds holds;
  union {
    Value value;
    Environment environment;
    Address address;
  };
};

template <class Address = NoAddress>
using DataStack = Stack<Slot<Address>>;

/// Null if the top of the stack is something else.
template <class Address>
const Slot<Address>* pop_slot(Runtime& run, DataStack<Address>& s, Holds holds) {
  if (s.empty() || s.top().holds != holds) [[unlikely]] {
    return run.stop(Reason::bad_argument);
  }
  return &std::exchange(s, s.rest()).top();
}

/// v·s
template <class Address>
Value pop_value(Runtime& run, DataStack<Address>& s) {
  const Slot<Address>* const slot = pop_slot(run, s, Holds::value);
  return slot != nullptr ? slot->value : void_value;
}

/// VEnv(vs)·s
template <class Address>
Environment pop_environment(Runtime& run, DataStack<Address>& s) {
  const Slot<Address>* const slot = pop_slot(run, s, Holds::environment);
  return slot != nullptr ? slot->environment : Environment{};
}

/// VEnv(vs)·s, which stays as it is.
template <class Address>
Environment top_environment(Runtime& run, DataStack<Address> s) {
  return pop_environment(run, s);
}

/// VK(c)·s
template <class Address>
Address pop_address(Runtime& run, DataStack<Address>& s) {
  const Slot<Address>* const slot = pop_slot(run, s, Holds::return_address);
  return slot != nullptr ? slot->address : Address{};
}

/// []
template <class Address>
void expect_empty(Runtime& run, DataStack<Address> s) {
  if (!s.empty()) run.stop(Reason::bad_argument);
}

/// [v]
template <class Address>
Value only_value(Runtime& run, DataStack<Address> s) {
  const Value v = pop_value(run, s);
  expect_empty(run, s);
  return v;
}

/// The frames in a stack whose top slot is an environment or a result.
template <class Address>
std::size_t frames_under_top(DataStack<Address> s) {
  return s.empty() ? 0 : s.size() - 1;
}

}  // namespace lockstep::chain
