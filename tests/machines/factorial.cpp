#include "tests/machines/factorial.hpp"

#include <optional>

#include "support/deep_recursion.hpp"
#include "support/host_closure.hpp"
#include "support/stack.hpp"

namespace lockstep::razor::factorial {
namespace {

struct Bounce;
using Continuation = HostClosure<Bounce(Word)>;

/// k m, or the answer m.
struct Bounce {
  std::optional<Continuation> k;
  Word m;
};

}  // namespace

Word direct(Operator op, Word n) {
  if (stack_is_low()) return on_fresh_stack([&] { return direct(op, n); });
  return n == 0 ? 1 : op(n, direct(op, n - 1));
}

Word with_continuation(Operator op, Word n) {
  Arena arena;
  Continuation k = Continuation::closed([](Word m) { return Bounce{std::nullopt, m}; });
  for (; n > 0; --n) k = k.extended(arena, [op, n, k](Word m) { return Bounce{k, op(n, m)}; });
  Bounce next{k, 1};
  while (next.k) next = (*next.k)(next.m);
  return next.m;
}

Word with_list(Operator op, Word n) {
  Arena arena;
  Stack<Word> rightmost_first;
  for (; n > 0; --n) rightmost_first = push(arena, n, rightmost_first);
  Word m = 1;
  for (const Word operand : rightmost_first) m = op(operand, m);
  return m;
}

Word with_accumulator(Operator op, Word n) {
  Word accumulator = 1;
  for (; n > 0; --n) accumulator = op(accumulator, n);
  return accumulator;
}

}  // namespace lockstep::razor::factorial
