#include "machines/levels/env.hpp"
#include "machines/levels/subst.hpp"
#include "oracles/levels/tuple_relation.hpp"

namespace lockstep::levels {
namespace {

/// Substituting every environment into its term gives the `levels-subst` configuration.
class ClosingTerms final : public TupleRelation<env::State, subst::State> {
 public:
  using TupleRelation::TupleRelation;

 private:
  friend detail::Pairs;

  struct SameFrames {
    ClosingTerms* relation;
    bool operator()(EnvFrames left, Frames right) const { return relation->closed_frames(left, right); }
  };

  bool related(const env::State& left, const subst::State& right) override {
    return same_control(left, right) &&
           require(is_instance(left.focus, left.environment, right.focus), "the terms in focus differ") &&
           require(current_tuples(left.contexts, right.contexts, SameFrames{this}), "the contexts differ");
  }

  bool own_values(Value left, Value right) override {
    if (left->kind == Kind::continuation)
      return right->kind == Kind::continuation &&
             tuples(env::contexts_in(left), tuple_in(right), SameFrames{this});
    return is_instance(as<EnvClosure>(left).lambda, as<EnvClosure>(left).environment, right);
  }

  bool closed_frames(EnvFrames left, Frames right) {
    return contexts(left, right, [this](const EnvFrame& l, const Frame& r) {
      return l.hole == r.hole && is_instance(l.other, l.environment, r.other);
    });
  }
};

}  // namespace

extern constinit const Oracle env_subst_oracle = inlined_relation_oracle<ClosingTerms>(
    "levels-env~levels-subst", "levels-env", "levels-subst",
    "step for step: substituting the environments gives the levels-subst configuration");

}  // namespace lockstep::levels
