#include "machines/shift/env.hpp"
#include "machines/shift/subst.hpp"
#include "oracles/pairs.hpp"
#include "oracles/recent_tails.hpp"

namespace lockstep {
namespace {

/// Substituting every environment into its term gives the `subst` configuration.
class EnvSubst final : public RelationOn<env::State, subst::State> {
 public:
  using RelationOn::RelationOn;

 private:
  friend detail::Pairs;

  bool related(const env::State& left, const subst::State& right) override {
    const auto waiting = [this](const auto& l, const auto& r) { return contexts(l.context, r.context); };
    return require(left.mode == right.mode || differ(left.focus, right.focus),
                   "the kinds of configuration differ") &&
           require(is_instance(left.focus, left.environment, right.focus), "the terms in focus differ") &&
           require(contexts(left.context, right.context), "the contexts differ") &&
           require(last_metas_.is(left.meta, right.meta) || stacks(left.meta, right.meta, waiting),
                   "the meta-contexts differ");
  }

  bool own_values(Value left, Value right) override {
    if (left->kind == Kind::closure)
      return is_instance(as<env::Closure>(left).lambda, as<env::Closure>(left).environment, right);
    return right->kind == Kind::continuation &&
           contexts(as<env::Captured>(left).context, as<Captured>(right).context);
  }

  bool contexts(env::Context left, subst::Context right) {
    return stacks(
        left, right,
        [this](const env::Frame& l, const Frame& r) {
          return l.hole == r.hole && r.form == Kind::apply && is_instance(l.other, l.environment, r.other);
        },
        contexts_.walk());
  }

  LastPair last_metas_;
  RecentTails contexts_{memo()};
};

}  // namespace

extern constinit const Oracle env_subst_oracle = inlined_relation_oracle<EnvSubst>(
    "env~subst", "env", "subst",
    "step for step: substituting the environments gives the subst configuration");

}  // namespace lockstep
