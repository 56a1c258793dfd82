#pragma once

#include <cstddef>

#include "support/arena.hpp"

namespace lockstep {

template <class Signature>
class HostClosure;

/// A lambda with its captures, in an arena. It is one pointer wide and has no destructor, so a chain of a
/// million closures is copied, and forgotten, at no cost.
template <class Result, class... Arguments>
class HostClosure<Result(Arguments...)> {
 public:
  /// Not to be called.
  HostClosure() = default;

  /// Captures are opaque, so whoever makes a closure says how many frames they stand for.
  template <class Lambda>
  HostClosure(Arena& arena, Lambda lambda, std::size_t depth = 0)
      : head_(arena.make<Body<Lambda>>(Head{invoke<Lambda>, depth}, lambda)) {}

  /// For a lambda that captures nothing, and so needs no arena.
  template <class Lambda>
  static HostClosure closed(Lambda /*lambda*/) {
    static constexpr Body<Lambda> body{{invoke<Lambda>, 0}, {}};
    return HostClosure(&body);
  }

  /// For a lambda that has captured this closure, and is one frame deeper.
  template <class Lambda>
  HostClosure extended(Arena& arena, Lambda lambda) const {
    return {arena, lambda, depth() + 1};
  }

  Result operator()(Arguments... arguments) const { return head_->call(*head_, arguments...); }

  std::size_t depth() const { return head_->depth; }

 private:
  struct Head {
    Result (*call)(const Head&, Arguments...);
    std::size_t depth;
  };

  template <class Lambda>
  struct Body : Head {
    [[no_unique_address]] Lambda lambda;
  };

  explicit HostClosure(const Head* head) : head_(head) {}

  template <class Lambda>
  static Result invoke(const Head& head, Arguments... arguments) {
    return static_cast<const Body<Lambda>&>(head).lambda(arguments...);
  }

  const Head* head_ = nullptr;
};

}  // namespace lockstep
