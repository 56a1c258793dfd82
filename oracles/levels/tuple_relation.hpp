#pragma once

#include "machines/levels/tuple.hpp"
#include "oracles/pairs.hpp"
#include "oracles/recent_tails.hpp"

namespace lockstep::levels {

/// A relation between two machines that keep their contexts in tuples.
template <class Left, class Right>
class TupleRelation : public RelationOn<Left, Right> {
 public:
  using RelationOn<Left, Right>::RelationOn;

 protected:
  template <class L, class R, class Elements>
  bool contexts(Stack<L> left, Stack<R> right, Elements elements) {
    return this->stacks(left, right, elements, contexts_.walk());
  }

  bool same_frames(Frames left, Frames right) {
    return contexts(left, right, [this](const Frame& l, const Frame& r) { return this->frame(l, r); });
  }

  /// Equally long, and alike in every context. It recurses once for each level.
  template <class L, class R, class SameFrames>
  bool tuples(const Tuple<L>& left, const Tuple<R>& right, SameFrames alike) {
    return alike(left.frames, right.frames) && upper_layers(left, right, alike);
  }

  /// The same, for the tuples of two configurations.
  template <class L, class R, class SameFrames>
  bool current_tuples(const Tuple<L>& left, const Tuple<R>& right, SameFrames alike) {
    return alike(left.frames, right.frames) &&
           (keeps_upper_layers(left, right) || upper_layers(left, right, alike));
  }

  template <class L, class R>
  bool keeps_upper_layers(const Tuple<L>& left, const Tuple<R>& right) {
    return last_upper_.is(left.upper, right.upper);
  }

  template <class L, class R, class SameFrames>
  bool stacks_of_tuples(MetaContext<Tuple<L>> left, MetaContext<Tuple<R>> right, SameFrames alike) {
    return this->stacks(left, right,
                        [&](const auto& l, const auto& r) { return tuples(l.context, r.context, alike); });
  }

  /// Whether both evaluate, or both return to the same context.
  bool same_control(const Left& left, const Right& right) {
    return this->require(
        (left.mode == right.mode && left.layer == right.layer) || this->differ(left.focus, right.focus),
        "the kinds of configuration differ");
  }

 private:
  template <class L, class R, class SameFrames>
  [[gnu::noinline]] bool upper_layers(const Tuple<L>& left, const Tuple<R>& right, SameFrames alike) {
    return this->stacks(left.upper, right.upper, [&](const auto& l, const auto& r) {
      return stacks_of_tuples(l.context, r.context, alike);
    });
  }

  LastPair last_upper_;
  RecentTails contexts_{this->memo()};
};

}  // namespace lockstep::levels
