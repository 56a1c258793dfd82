#pragma once

#include <array>
#include <utility>

#include "oracles/memo.hpp"
#include "support/stack.hpp"

// Two short cuts past the memo, whose table is seldom in the processor's nearest cache. Both are exact, so
// neither can skip a pair that has not been compared.

namespace lockstep {

/// The two stacks that a relation last compared in one role. Most steps leave a meta-context or an
/// environment as it was.
class LastPair {
 public:
  /// If they are others, the caller has to compare them. At first it knows two empty stacks.
  template <class L, class R>
  bool is(Stack<L> left, Stack<R> right) {
    return repeats(left.identity(), right.identity());
  }

  bool repeats(const void* left, const void* right) {
    if (left == left_ && right == right_) return true;
    left_ = left;
    right_ = right;
    return false;
  }

 private:
  const void* left_ = nullptr;
  const void* right_ = nullptr;
};

/// For a stack that most steps push or pop: the tails that were last met at each height. Most frames come and
/// go without entering the memo.
class RecentTails {
 public:
  /// Tells one walk down the stacks whether it has seen these tails.
  class Walk {
   public:
    explicit Walk(RecentTails& recent) : recent_(recent) {}

    /// If it has not, the caller has to compare the top elements, and go on to the rest.
    [[gnu::always_inline]] bool operator()(std::size_t height, const void* a, const void* b) {
      return recent_.first_[height % heights].repeats(a, b) || (is_deep() && !recent_.memo_.insert(a, b));
    }

    [[gnu::always_inline]] bool operator()(std::size_t height, const void* a, const void* b, const void* c) {
      const bool repeats = recent_.first_[height % heights].repeats(a, b);
      return (std::exchange(recent_.third_[height % heights], c) == c && repeats) ||
             (is_deep() && !recent_.memo_.insert(a, b, c));
    }

   private:
    /// Below what one step can push, the memo keeps a walk from going over a long stack again and again.
    bool is_deep() { return ++compared_ > 2; }

    RecentTails& recent_;
    unsigned compared_ = 0;
  };

  explicit RecentTails(Memo& memo) : memo_(memo) {}

  Walk walk() { return Walk(*this); }

 private:
  static constexpr std::size_t heights = 64;

  Memo& memo_;
  std::array<LastPair, heights> first_;
  std::array<const void*, heights> third_{};
};

}  // namespace lockstep
