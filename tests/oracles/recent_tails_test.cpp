#include "oracles/recent_tails.hpp"

#include <set>

#include "generators/choices.hpp"
#include "tests/helpers/catch.hpp"

namespace lockstep::testing::recent_tails {
namespace {

/// Walks pairs of stacks as a relation does, and notes what it has compared.
struct Walker {
  Memo memo;
  RecentTails recent{memo};
  std::set<std::pair<const void*, const void*>> compared;
  std::size_t comparisons = 0;

  Walker() { memo.reset(SIZE_MAX); }

  void walk(Stack<int> left, Stack<int> right) {
    auto has_seen = recent.walk();
    for (; !left.empty() && !has_seen(left.size(), left.identity(), right.identity()); ++comparisons) {
      compared.emplace(left.identity(), right.identity());
      left = left.rest();
      right = right.rest();
    }
  }

  bool has_compared_all(Stack<int> left, Stack<int> right) const {
    for (; !left.empty(); left = left.rest(), right = right.rest()) {
      if (!compared.contains({left.identity(), right.identity()})) return false;
    }
    return true;
  }
};

Stack<int> stack_of(Arena& arena, std::size_t height) {
  Stack<int> stack;
  while (stack.size() < height) stack = push(arena, 0, stack);
  return stack;
}

}  // namespace

TEST_CASE("a walk stops only at tails that have been compared with each other", "[memo]") {
  Arena arena;
  Choices choices(1, 0);
  Walker walker;
  std::vector<Stack<int>> stacks{stack_of(arena, 100), stack_of(arena, 100)};
  for (int round = 0; round < 2'000; ++round) {
    const Stack<int> left = choices.among(stacks);
    const Stack<int> right = choices.among(stacks);
    const std::size_t height = choices.below(std::min(left.size(), right.size())) + 1;
    const Stack<int> l = left.drop(left.size() - height);
    const Stack<int> r = right.drop(right.size() - height);
    walker.walk(l, r);
    REQUIRE(walker.has_compared_all(l, r));
    stacks.push_back(append(arena, stack_of(arena, choices.below(80)), l));
  }
}

TEST_CASE("taking turns between two long stacks does not walk them again and again", "[memo]") {
  Arena arena;
  Walker walker;
  const std::array stacks{stack_of(arena, 1'000), stack_of(arena, 1'000)};
  for (std::size_t turn = 0; turn < 1'000; ++turn) walker.walk(stacks[turn % 2], stacks[1 - turn % 2]);
  CHECK(walker.comparisons <= 2 * 1'000 + 2 * 1'000);
}

TEST_CASE("recent tails of three stacks differ if any one of them does", "[memo]") {
  const std::array<std::uint64_t, 4> cells{};
  Walker walker;
  const auto has_seen = [&](std::size_t a, std::size_t b, std::size_t c) {
    return walker.recent.walk()(1, &cells[a], &cells[b], &cells[c]);
  };
  CHECK(!has_seen(0, 1, 2));
  CHECK(has_seen(0, 1, 2));
  CHECK(!has_seen(0, 1, 3));
  CHECK(!has_seen(0, 2, 3));
  CHECK(!has_seen(1, 2, 3));
}

}  // namespace lockstep::testing::recent_tails
