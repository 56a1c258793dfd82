#pragma once

#include <cstddef>
#include <iterator>

#include "support/arena.hpp"

namespace lockstep {

/// An immutable stack in an arena. Copies share their cells, and iteration starts at the top.
template <class T>
class Stack {
  struct Cell {
    T top;
    const Cell* rest;
    std::size_t size;
  };

 public:
  Stack() = default;

  bool empty() const { return cell_ == nullptr; }
  std::size_t size() const { return empty() ? 0 : cell_->size; }
  const T& top() const { return cell_->top; }
  Stack rest() const { return Stack(cell_->rest); }

  /// The same for two stacks exactly when they are one stack; null for the empty one.
  const void* identity() const { return cell_; }

  Stack drop(std::size_t count) const {
    Stack stack = *this;
    for (; count > 0; --count) stack = stack.rest();
    return stack;
  }

  const T& operator[](std::size_t index) const { return drop(index).top(); }

  /// top·rest
  [[gnu::always_inline]] friend Stack push(Arena& arena, const T& top, Stack rest) {
    return Stack(arena.make<Cell>(top, rest.cell_, rest.size() + 1));
  }

  /// The first `count` elements of `upper`, copied onto `lower`.
  friend Stack splice(Arena& arena, Stack upper, std::size_t count, Stack lower) {
    const Cell* first = lower.cell_;
    const Cell** link = &first;
    for (; count > 0; --count, upper = upper.rest()) {
      Cell* const cell = arena.make<Cell>(upper.top(), lower.cell_, lower.size() + count);
      *link = cell;
      link = &cell->rest;
    }
    return Stack(first);
  }

  /// upper·lower
  friend Stack append(Arena& arena, Stack upper, Stack lower) {
    return lower.empty() ? upper : splice(arena, upper, upper.size(), lower);
  }

  friend Stack take(Arena& arena, Stack stack, std::size_t count) { return splice(arena, stack, count, {}); }

  friend Stack reverse(Arena& arena, Stack stack) {
    Stack reversed;
    for (const T& element : stack) reversed = push(arena, element, reversed);
    return reversed;
  }

  struct Iterator {
    const Cell* cell;
    const T& operator*() const { return cell->top; }
    void operator++() { cell = cell->rest; }
    bool operator==(std::default_sentinel_t /*end*/) const { return cell == nullptr; }
  };

  Iterator begin() const { return {cell_}; }
  std::default_sentinel_t end() const { return {}; }

 private:
  explicit Stack(const Cell* cell) : cell_(cell) {}

  const Cell* cell_ = nullptr;
};

}  // namespace lockstep
