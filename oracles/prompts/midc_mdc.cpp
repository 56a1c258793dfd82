#include "machines/prompts/midc.hpp"
#include "oracles/pairs.hpp"
#include "oracles/prompts/renaming.hpp"
#include "oracles/recent_tails.hpp"

namespace lockstep {
namespace {

/// Erasing the auxiliary frames and renaming the prompts gives the `mdc` configuration.
class MidcMdc final : public MeetingRelation<midc::State, mdc::State> {
 public:
  using MeetingRelation::MeetingRelation;

 private:
  friend detail::Pairs;

  bool left_has_arrived(const midc::State& left) const override { return is_before_contraction(left.focus); }
  bool right_has_arrived(const mdc::State& right) const override {
    return is_before_contraction(right.focus);
  }

  bool related(const midc::State& left, const mdc::State& right) override {
    return require(terms(left.focus, right.focus), "the expressions in focus differ") &&
           require(erased(left.stack, right.stack), "the stacks differ, auxiliary frames aside");
  }

  bool own_values(Value left, Value right) override {
    if (right->kind != Kind::subcontinuation) return false;
    const auto& l = as<mdc::Subcontinuation>(left);
    const auto& r = as<mdc::Subcontinuation>(right);
    return terms(l.prompt, r.prompt) && erased(l.frames, r.frames);
  }

  bool prompts(Value left, Value right) override {
    return !is_auxiliary(left) &&
           renaming_.pairs(left, left_state().next_prompt, right, right_state().next_prompt);
  }

  bool erased(Frames left, Frames right) {
    for (auto has_seen = stacks_.walk(); !left.empty(); left = left.rest()) {
      if (has_seen(left.size(), left.identity(), right.identity())) return true;
      if (is_prompt_frame(left.top()) && is_auxiliary(left.top().other)) continue;
      if (right.empty() || !frame(left.top(), right.top())) return differ(left.identity(), right.identity());
      right = right.rest();
    }
    return right.empty() || differ(nullptr, right.identity());
  }

  PromptRenaming renaming_;
  RecentTails stacks_{memo()};
};

}  // namespace

extern constinit const Oracle midc_mdc_oracle = inlined_relation_oracle<MidcMdc>(
    "midc~mdc", "midc", "mdc",
    "before each contraction, the same but for auxiliary frames and the names of prompts");

}  // namespace lockstep
