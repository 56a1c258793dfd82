#include "lockstep/machines/shift/env.hpp"
#include "lockstep/machines/shift/subst.hpp"
#include "lockstep/oracles/relation.hpp"
#include "lockstep/support/deep_recursion.hpp"

namespace lockstep {
namespace {

/// Substituting every environment into its term gives the `subst` configuration.
class EnvSubst final : public RelationOn<env::State, subst::State> {
 public:
  using RelationOn::RelationOn;

 private:
  bool related(const env::State& left, const subst::State& right) override {
    const auto waiting = [this](const auto& l, const auto& r) { return contexts(l.context, r.context); };
    return require(left.mode == right.mode || differ(left.focus, right.focus),
                   "the kinds of configuration differ") &&
           require(instance(left.focus, 0, left.environment, right.focus), "the terms in focus differ") &&
           require(contexts(left.context, right.context), "the contexts differ") &&
           require(stacks(left.meta, right.meta, waiting), "the meta-contexts differ");
  }

  bool own_values(Value left, Value right) override {
    if (left->kind == Kind::closure)
      return instance(as<env::Closure>(left).lambda, 0, as<env::Closure>(left).environment, right);
    return right->kind == Kind::continuation &&
           contexts(as<env::Captured>(left).context, as<Captured>(right).context);
  }

  bool contexts(env::Context left, subst::Context right) {
    return stacks(left, right, [this](const env::Frame& l, const Frame& r) {
      return l.hole == r.hole && r.form == Kind::apply && instance(l.other, 0, l.environment, r.other);
    });
  }

  /// Whether `closed` is `open` with ρ substituted for the variables that are free under so many binders.
  bool instance(Term open, std::uint32_t binders, Environment rho, Term closed) {
    if (open->free <= binders) return terms(open, closed);
    if (open->kind == Kind::variable) {
      const std::uint32_t index = as<Variable>(open).index() - binders;
      return (index < rho.size() && terms(rho[index], closed)) || differ(open, closed);
    }
    return seen(open, closed, rho.identity()) || instance_by_parts(open, binders, rho, closed) ||
           differ(open, closed);
  }

  bool instance_by_parts(Term open, std::uint32_t binders, Environment rho, Term closed) {
    if (stack_is_low()) return on_fresh_stack([&] { return instance_by_parts(open, binders, rho, closed); });
    if (open->kind != closed->kind || open->label != closed->label) return false;
    switch (shape_of(open)) {
      case Shape::binder: return instance(as<Binder>(open).body, binders + 1, rho, as<Binder>(closed).body);
      case Shape::unary: return instance(as<Unary>(open).body, binders, rho, as<Unary>(closed).body);
      default:
        return instance(as<Binary>(open).first, binders, rho, as<Binary>(closed).first) &&
               instance(as<Binary>(open).second, binders, rho, as<Binary>(closed).second);
    }
  }
};

}  // namespace

extern constinit const Oracle env_subst_oracle =
    relation_oracle<EnvSubst>("env~subst", "env", "subst",
                              "step for step: substituting the environments gives the subst configuration");

}  // namespace lockstep
