#include "support/arena.hpp"

#include "support/deep_recursion.hpp"
#include "support/stack.hpp"
#include "tests/helpers/catch.hpp"

using namespace lockstep;

namespace {

std::size_t allocations_until_exhausted(Arena& arena) {
  arena.reset(1 << 20);
  std::size_t count = 0;
  try {
    for (;; ++count) arena.make<long>(1);
  } catch (const Arena::Exhausted&) {
    return count;
  }
}

std::vector<int> elements(Stack<int> stack) {
  std::vector<int> result;
  for (const int element : stack) result.push_back(element);
  return result;
}

long descend(long levels, bool throws) {
  if (stack_is_low()) return on_fresh_stack([&] { return descend(levels, throws); });
  if (levels == 0 && throws) throw std::runtime_error("the bottom");
  return levels == 0 ? 0 : 1 + descend(levels - 1, throws);
}

}  // namespace

TEST_CASE("an arena meets its limit at the same place, whatever it held before") {
  Arena arena;
  const std::size_t first = allocations_until_exhausted(arena);
  CHECK(first * sizeof(long) <= 1 << 20);
  CHECK(first * sizeof(long) > 1 << 19);
  arena.reset();
  for (int i = 0; i < 1000; ++i) arena.array<char>(5000);
  CHECK(allocations_until_exhausted(arena) == first);
}

TEST_CASE("stacks are spliced without changing their parts") {
  Arena arena;
  const Stack<int> upper = push(arena, 1, push(arena, 2, Stack<int>{}));
  const Stack<int> lower = push(arena, 3, Stack<int>{});
  CHECK(elements(append(arena, upper, lower)) == std::vector{1, 2, 3});
  CHECK(append(arena, upper, lower).rest().size() == 2);
  CHECK(elements(take(arena, upper, 1)) == std::vector{1});
  CHECK(elements(reverse(arena, upper)) == std::vector{2, 1});
  CHECK(elements(upper) == std::vector{1, 2});
}

TEST_CASE("guarded recursion goes deeper than one stack, and exceptions come back through it") {
  CHECK(descend(2'000'000, false) == 2'000'000);
  CHECK_THROWS_WITH(descend(500'000, true), "the bottom");
}
