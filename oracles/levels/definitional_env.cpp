#include "machines/levels/definitional.hpp"
#include "machines/levels/env.hpp"
#include "oracles/pairs.hpp"
#include "oracles/recent_tails.hpp"

namespace lockstep::levels {
namespace {

/// Defunctionalizing changes no step. Host closures cannot be opened, so this compares all that can be seen:
/// the rule and its event, the term or value, the environment, and how much waits in each layer.
class Defunctionalizing final : public RelationOn<definitional::State, env::State> {
 public:
  using RelationOn::RelationOn;

  void begin(Side& left, Side& right) override {
    const Runtime& l = left.runtime();
    const Runtime& r = right.runtime();
    fired_alike_ = l.last_rule() == r.last_rule() && l.events() == r.events();
  }

  void advance(Side& left, Side& right) override {
    left.step();
    right.step();
    begin(left, right);
  }

 private:
  friend detail::Pairs;

  bool related(const definitional::State& left, const env::State& right) override {
    const bool same_control = left.evaluates == (right.mode == Mode::eval) &&
                              left.ks.size() + right.layer == right.contexts.length();
    return require(fired_alike_, "the rules or their events differ") &&
           require(same_control || differ(left.focus, right.focus), "the kinds of configuration differ") &&
           require(terms(left.focus, right.focus), "the terms in focus differ") &&
           require(last_environments_.is(left.environment, right.environment) ||
                       stacks(left.environment, right.environment,
                              [this](Value l, Value r) { return terms(l, r); }),
                   "the environments differ") &&
           require(same_depths(left, right), "the layers hold different numbers of waiting calls");
  }

  bool same_depths(const definitional::State& left, const env::State& right) {
    if (depth_of(left) != depth_of(right)) return false;
    const auto layers = right.contexts.upper.drop(right.layer - 1);
    return last_layers_.is(left.ks, layers) ||
           stacks(left.ks, layers, [](const auto& l, const auto& r) { return l.depth == r.depth; });
  }

  /// Two procedures are first compared in the step that makes them, and neither may later
  /// be paired with another.
  bool own_values(Value left, Value right) override {
    return left->kind == right->kind && !seen(left) && !seen(right);
  }

  bool fired_alike_ = false;
  LastPair last_environments_;
  LastPair last_layers_;
};

}  // namespace

extern constinit const Oracle definitional_env_oracle = inlined_relation_oracle<Defunctionalizing>(
    "levels-definitional~levels-env", "levels-definitional", "levels-env",
    "step for step: the same rules, events, terms and environments, and as much waiting in each layer");

}  // namespace lockstep::levels
