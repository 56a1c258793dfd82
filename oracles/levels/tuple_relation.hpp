#pragma once

#include "machines/levels/tuple.hpp"
#include "oracles/relation.hpp"

namespace lockstep::levels {

/// A relation between two machines that keep their contexts in tuples.
template <class Left, class Right>
class TupleRelation : public RelationOn<Left, Right> {
 public:
  using RelationOn<Left, Right>::RelationOn;

 protected:
  /// Equally long, and alike in every context. It recurses once for each level.
  template <class L, class R, class SameFrames>
  bool tuples(const Tuple<L>& left, const Tuple<R>& right, SameFrames same_frames) {
    return same_frames(left.frames, right.frames) &&
           this->stacks(left.upper, right.upper, [&](const auto& l, const auto& r) {
             return stacks_of_tuples(l.context, r.context, same_frames);
           });
  }

  template <class L, class R, class SameFrames>
  bool stacks_of_tuples(MetaContext<Tuple<L>> left, MetaContext<Tuple<R>> right, SameFrames same_frames) {
    return this->stacks(
        left, right, [&](const auto& l, const auto& r) { return tuples(l.context, r.context, same_frames); });
  }

  /// Whether both evaluate, or both return to the same context.
  bool same_control(const Left& left, const Right& right) {
    return this->require(
        (left.mode == right.mode && left.layer == right.layer) || this->differ(left.focus, right.focus),
        "the kinds of configuration differ");
  }
};

}  // namespace lockstep::levels
