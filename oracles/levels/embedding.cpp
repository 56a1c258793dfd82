#include "machines/levels/cek.hpp"
#include "machines/levels/env.hpp"
#include "machines/levels/subst.hpp"
#include "machines/shift/subst.hpp"
#include "oracles/levels/tuple_relation.hpp"
#include "oracles/verdict.hpp"

// A program of level k takes the same steps at level k+1, with the extra context empty, and one more at
// the end. The bottom of the hierarchy is two machines of their own: `cek` is level 0, and `subst` level 1.

namespace lockstep::levels {
namespace {

class OneLevelUp final : public TupleRelation<subst::State, subst::State> {
 public:
  using TupleRelation::TupleRelation;

  void advance(Side& left, Side& right) override {
    left.step();
    right.step();
    has_stopped_ = !left.running() && left.runtime().answer() != nullptr;
    if (has_stopped_ && right.running()) right.step();
  }

 private:
  friend detail::Pairs;

  bool related(const subst::State& left, const subst::State& right) override {
    const bool in_step = left.mode == right.mode && left.layer + (has_stopped_ ? 1 : 0) == right.layer;
    return require(in_step || differ(left.focus, right.focus), "the kinds of configuration differ") &&
           require(terms(left.focus, right.focus), "the terms in focus differ") &&
           require(right.contexts.length() == left.contexts.length() + 1, "there is not one extra context") &&
           require(same_frames(left.contexts.frames, right.contexts.frames), "the contexts differ") &&
           (keeps_upper_layers(left.contexts, right.contexts) ||
            upper_contexts(left.contexts, right.contexts));
  }

  [[gnu::noinline]] bool upper_contexts(const subst::Contexts& left, const subst::Contexts& right) {
    const auto alike = [this](Frames l, Frames r) { return same_frames(l, r); };
    auto r = right.upper;
    for (auto l = left.upper; !l.empty(); l = l.rest(), r = r.rest()) {
      if (seen(l.identity(), r.identity())) return true;
      if (!require(stacks_of_tuples(l.top().context, r.top().context, alike), "the contexts differ"))
        return false;
    }
    return require(r.top().context.empty() || differ(nullptr, r.top().context.identity()),
                   "the extra context is not empty");
  }

  bool own_values(Value left, Value right) override {
    return right->kind == Kind::continuation &&
           tuples(tuple_in(left), tuple_in(right), [this](Frames l, Frames r) { return same_frames(l, r); });
  }

  bool has_stopped_ = false;
};

Core one_level_up(Arena& /*arena*/, const Core& core) {
  Core raised = core;
  raised.levels = level_of(core) + 1;
  return raised;
}

Verdict check_embedding(Trial& trial, const Oracle& oracle, const Subjects& subjects) {
  Machine higher = *subjects[0];
  higher.translation = one_level_up;
  Oracle pair = oracle;
  pair.relation = detail::Pairs::make<OneLevelUp>;
  Verdict verdict = check_relation(trial, pair, {subjects[0], &higher});
  if (verdict.failure) {
    verdict.failure->machines.pop_back();
    verdict.failure->snapshots.back().machine += ", a level up";
  }
  return verdict;
}

/// At level 1 there are two contexts: C1 is the context of `subst`, and C2 its meta-context.
class LevelOne final : public RelationOn<subst::State, lockstep::subst::State> {
 public:
  using RelationOn::RelationOn;

 private:
  friend detail::Pairs;

  bool related(const subst::State& left, const lockstep::subst::State& right) override {
    const auto waiting = [this](const auto& l, const auto& r) { return is_context(l.context, r.context); };
    return require(left.mode == right.mode || differ(left.focus, right.focus),
                   "the kinds of configuration differ") &&
           require(terms(left.focus, right.focus), "the terms in focus differ") &&
           require(contexts(left.contexts.frames, right.context), "C1 is not the context") &&
           require(left.contexts.length() == 2 && (last_metas_.is(left.contexts.at(2), right.meta) ||
                                                   stacks(left.contexts.at(2), right.meta, waiting)),
                   "C2 is not the meta-context");
  }

  bool is_context(const subst::Contexts& tuple, Frames context) {
    return tuple.length() == 1 && contexts(tuple.frames, context);
  }

  bool contexts(Frames left, Frames right) {
    return stacks(
        left, right, [this](const Frame& l, const Frame& r) { return frame(l, r); }, contexts_.walk());
  }

  bool own_values(Value left, Value right) override {
    return right->kind == Kind::continuation && is_context(tuple_in(left), as<Captured>(right).context);
  }

  LastPair last_metas_;
  RecentTails contexts_{memo()};
};

class LevelZero final : public RelationOn<cek::State, env::State> {
 public:
  using RelationOn::RelationOn;

 private:
  friend detail::Pairs;

  unsigned steps_matching(std::size_t rule) const override {
    return static_cast<cek::Rule>(rule) == cek::Rule::stop ? 2 : 1;
  }

  bool related(const cek::State& left, const env::State& right) override {
    const bool has_stopped = right.mode == Mode::meta && left.mode == Mode::cont && left.context.empty();
    const auto same_frame = [this](const EnvFrame& l, const EnvFrame& r) {
      return l.hole == r.hole && closures(l.other, l.environment, r.other, r.environment);
    };
    return require(left.mode == right.mode || has_stopped || differ(left.focus, right.focus),
                   "the kinds of configuration differ") &&
           require(closures(left.focus, left.environment, right.focus, right.environment),
                   "the terms in focus, or their environments, differ") &&
           require(stacks(left.context, right.contexts.frames, same_frame), "the contexts differ") &&
           require(depth_of(right.contexts.upper) == 0, "the extra context is not empty");
  }

  bool closures(Term left, Environment left_rho, Term right, Environment right_rho) {
    return terms(left, right) &&
           stacks(left_rho, right_rho, [this](Value l, Value r) { return terms(l, r); });
  }

  bool own_values(Value left, Value right) override {
    if (right->kind != Kind::closure) return false;
    const auto& l = as<EnvClosure>(left);
    const auto& r = as<EnvClosure>(right);
    return closures(l.lambda, l.environment, r.lambda, r.environment);
  }
};

}  // namespace

extern constinit const Oracle embedding_oracle{
    .name = "levels~embedding",
    .kind = OracleKind::relation,
    .summary = "one level up, a program takes the same steps with the extra context empty, and one more",
    .machines = {"levels-subst"},
    .check = check_embedding,
};

extern constinit const Oracle level_one_oracle = inlined_relation_oracle<LevelOne>(
    "levels-subst~subst", "levels-subst", "subst", "step for step: level 1 is subst");

extern constinit const Oracle level_zero_oracle = inlined_relation_oracle<LevelZero>(
    "cek~levels-env", "cek", "levels-env",
    "cek is level 0: level 1 takes the same steps with C2 empty, and one more");

}  // namespace lockstep::levels
