#pragma once

#include <functional>

#include "oracles/relation.hpp"

namespace lockstep {
namespace detail {

/// The driver's loop. Compiled for a final class that makes this a friend, it calls nothing virtual for a
/// pair. All that `related` calls is then inlined, so a class with many functions that call one another
/// should not be a friend: it would take minutes to compile.
struct Pairs {
  static constexpr std::string_view configurations_differ = "the configurations differ";

  template <class R>
  static std::unique_ptr<Relation> make(Memo& memo, const Execution& left, const Execution& right) {
    std::unique_ptr<Relation> made = std::make_unique<R>(memo, left, right);
    made->follow_ = follow_as<R>;
    return made;
  }

  /// Moves on from pair to pair, and counts them, for as long as both machines run. False at the first pair
  /// that is not related.
  static bool follow(Relation& relation, Side& left, Side& right, const std::function<void()>& after_pair,
                     std::uint64_t& checks);

 private:
  template <class R>
  [[gnu::flatten]] static bool follow_as(Relation& any, Side& left, Side& right,
                                         const std::function<void()>& after_pair, std::uint64_t& checks) {
    R& relation = static_cast<R&>(any);
    for (any.begin(left, right);; advance(relation, left, right)) {
      const bool has_news = left.has_news_ || right.has_news_;
      if (has_news) {
        if (!any.require(!left.overran() && !right.overran(), "one machine steps on alone without end"))
          return false;
        if (!left.running() || !right.running()) return true;
      }
      ++checks;
      if (!any.require(holds(relation), configurations_differ)) return false;
      if (!has_news) continue;
      if (!any.worlds(left.execution_.runtime().world, right.execution_.runtime().world)) return false;
      left.has_news_ = right.has_news_ = after_pair != nullptr;
      if (after_pair) after_pair();
    }
  }

  /// Accepts a member only if a class has inherited it from `RelationOn`.
  template <class Left, class Right, class Member>
  static void is_inherited(Member RelationOn<Left, Right>::*);

  template <class R>
  static void advance(R& relation, Side& left, Side& right) {
    if constexpr (requires { is_inherited(&R::advance), relation.steps_matching(0); }) {
      left.step();
      for (unsigned steps = relation.steps_matching(left.last_rule()); steps > 0; --steps) right.step();
    } else {
      relation.advance(left, right);
    }
  }

  template <class R>
  static bool holds(R& relation) {
    if constexpr (requires { relation.related(relation.left_state(), relation.right_state()); }) {
      return relation.related(relation.left_state(), relation.right_state());
    } else {
      return relation.holds();
    }
  }
};

}  // namespace detail

/// `relation_oracle`, with a loop of its own.
template <class R>
constexpr Oracle inlined_relation_oracle(std::string_view name, std::string_view left, std::string_view right,
                                         std::string_view summary) {
  Oracle oracle = relation_oracle<R>(name, left, right, summary);
  oracle.relation = detail::Pairs::make<R>;
  return oracle;
}

}  // namespace lockstep
