#include "lockstep/machines/prompts/midc.hpp"
#include "lockstep/oracles/relation.hpp"

namespace lockstep {
namespace {

/// Erasing the auxiliary frames and renaming the prompts gives the `mdc` configuration.
class MidcMdc final : public MeetingRelation<midc::State, mdc::State> {
 public:
  using MeetingRelation::MeetingRelation;

 private:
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

  /// One bijection, which only grows: a pair is new on both sides, or has been met before.
  bool prompts(Value left, Value right) override {
    const std::uint64_t l = as<Numbered>(left).number;
    const std::uint64_t r = as<Numbered>(right).number;
    if (is_auxiliary(left) || l >= left_state().next_prompt || r >= right_state().next_prompt) return false;
    if (l >= renamed_.size()) renamed_.resize(2 * l + 8, unpaired);
    if (r >= is_taken_.size()) is_taken_.resize(2 * r + 8);
    if (renamed_[l] == unpaired && !is_taken_[r]) {
      renamed_[l] = r;
      is_taken_[r] = true;
    }
    return renamed_[l] == r;
  }

  bool erased(Frames left, Frames right) {
    for (; !left.empty(); left = left.rest()) {
      if (seen(left.identity(), right.identity())) return true;
      if (is_prompt_frame(left.top()) && is_auxiliary(left.top().other)) continue;
      if (right.empty() || !frame(left.top(), right.top())) return differ(left.identity(), right.identity());
      right = right.rest();
    }
    return right.empty() || differ(nullptr, right.identity());
  }

  static constexpr std::uint64_t unpaired = UINT64_MAX;
  std::vector<std::uint64_t> renamed_;
  std::vector<bool> is_taken_;
};

}  // namespace

extern constinit const Oracle midc_mdc_oracle = relation_oracle<MidcMdc>(
    "midc~mdc", "midc", "mdc",
    "before each contraction, the same but for auxiliary frames and the names of prompts");

}  // namespace lockstep
