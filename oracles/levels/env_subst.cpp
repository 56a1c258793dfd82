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
  bool related(const env::State& left, const subst::State& right) override {
    return same_control(left, right) &&
           require(is_instance(left.focus, left.environment, right.focus), "the terms in focus differ") &&
           require(contexts(left.contexts, right.contexts), "the contexts differ");
  }

  bool own_values(Value left, Value right) override {
    if (left->kind == Kind::continuation)
      return right->kind == Kind::continuation && contexts(env::contexts_in(left), tuple_in(right));
    return is_instance(as<EnvClosure>(left).lambda, as<EnvClosure>(left).environment, right);
  }

  bool contexts(const env::Contexts& left, const subst::Contexts& right) {
    const auto same_frame = [this](const EnvFrame& l, const Frame& r) {
      return l.hole == r.hole && is_instance(l.other, l.environment, r.other);
    };
    return tuples(left, right, [&](EnvFrames l, Frames r) { return stacks(l, r, same_frame); });
  }
};

}  // namespace

extern constinit const Oracle env_subst_oracle = relation_oracle<ClosingTerms>(
    "levels-env~levels-subst", "levels-env", "levels-subst",
    "step for step: substituting the environments gives the levels-subst configuration");

}  // namespace lockstep::levels
