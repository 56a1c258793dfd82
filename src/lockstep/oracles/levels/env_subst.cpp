#include "lockstep/machines/levels/env.hpp"
#include "lockstep/machines/levels/subst.hpp"
#include "lockstep/oracles/levels/tuple_relation.hpp"
#include "lockstep/support/deep_recursion.hpp"

namespace lockstep::levels {
namespace {

/// Substituting every environment into its term gives the `levels-subst` configuration.
class ClosingTerms final : public TupleRelation<env::State, subst::State> {
 public:
  using TupleRelation::TupleRelation;

 private:
  /// A term under so many of its own binders, and the environment for the variables beyond them.
  struct Open {
    Term term;
    Environment rho;
    std::uint32_t binders = 0;
  };

  bool related(const env::State& left, const subst::State& right) override {
    return same_control(left, right) &&
           require(closes_to({left.focus, left.environment}, right.focus), "the terms in focus differ") &&
           require(contexts(left.contexts, right.contexts), "the contexts differ");
  }

  bool own_values(Value left, Value right) override {
    if (left->kind == Kind::continuation)
      return right->kind == Kind::continuation && contexts(env::contexts_in(left), tuple_in(right));
    return closes_to({as<EnvClosure>(left).lambda, as<EnvClosure>(left).environment}, right);
  }

  bool contexts(const env::Contexts& left, const subst::Contexts& right) {
    const auto same_frame = [this](const EnvFrame& l, const Frame& r) {
      return l.hole == r.hole && closes_to({l.other, l.environment}, r.other);
    };
    return tuples(left, right, [&](EnvFrames l, Frames r) { return stacks(l, r, same_frame); });
  }

  bool closes_to(const Open& open, Term closed) {
    const auto [term, rho, binders] = open;
    if (term->free <= binders) return terms(term, closed);
    if (term->kind != Kind::variable)
      return seen(term, closed, rho.identity()) || parts_close_to(open, closed) || differ(term, closed);
    const std::uint32_t index = as<Variable>(term).index() - binders;
    return (index < rho.size() && terms(rho[index], closed)) || differ(term, closed);
  }

  bool parts_close_to(const Open& open, Term closed) {
    if (stack_is_low()) return on_fresh_stack([&] { return parts_close_to(open, closed); });
    const Term term = open.term;
    const auto part = [&](Term l, Term r, std::uint32_t binds = 0) {
      return closes_to({l, open.rho, open.binders + binds}, r);
    };
    if (term->kind != closed->kind || term->label != closed->label) return false;
    if (term->kind == Kind::reset) return part(as<Unary>(term).body, as<Unary>(closed).body);
    if (term->kind != Kind::apply) return part(as<Binder>(term).body, as<Binder>(closed).body, 1);
    return part(as<Binary>(term).first, as<Binary>(closed).first) &&
           part(as<Binary>(term).second, as<Binary>(closed).second);
  }
};

}  // namespace

extern constinit const Oracle env_subst_oracle = relation_oracle<ClosingTerms>(
    "levels-env~levels-subst", "levels-env", "levels-subst",
    "step for step: substituting the environments gives the levels-subst configuration");

}  // namespace lockstep::levels
