#include "machines/prompts/mdc.hpp"
#include "machines/prompts/mdefn.hpp"
#include "oracles/pairs.hpp"

namespace lockstep {
namespace {

/// Joining D and E into one stack, with each prompt as pushP p □, gives the `mdc` configuration.
class MdefnMdc final : public RelationOn<mdefn::State, mdc::State> {
 public:
  using RelationOn::RelationOn;

  // As in `MeetingRelation`, but with no virtual call for each of the many steps between two contractions.
  void begin(Side& left, Side& right) override {
    left.step_until([this] { return is_before_contraction(left_state().focus); });
    right.step_until([this] { return is_before_contraction(right_state().focus); });
  }

  void advance(Side& left, Side& right) override {
    left.step();
    right.step();
    begin(left, right);
  }

 private:
  friend detail::Pairs;

  bool related(const mdefn::State& left, const mdc::State& right) override {
    return require(terms(left.focus, right.focus), "the expressions in focus differ") &&
           require(joined(left.context, left.sequence, right.stack),
                   "context and sequence do not join to the stack") &&
           require(left.next_prompt == right.next_prompt || differ(&left.next_prompt, &right.next_prompt),
                   "the prompt counters differ");
  }

  bool own_values(Value left, Value right) override {
    if (right->kind != Kind::subcontinuation) return false;
    const auto& l = as<mdefn::Subcontinuation>(left);
    const auto& r = as<mdc::Subcontinuation>(right);
    return terms(l.prompt, r.prompt) && joined({}, l.sequence, r.frames);
  }

  bool joined(Frames context, mdefn::Sequence sequence, Frames stack) {
    for (;; sequence = sequence.rest()) {
      for (; !context.empty(); context = context.rest(), stack = stack.rest()) {
        // The machine rebuilds its context at every return, so most cells are never met again.
        const bool is_remembered = context.size() % 32 == 0;
        if (is_remembered && seen(context.identity(), stack.identity(), sequence.identity())) return true;
        if (stack.empty() || is_prompt_frame(context.top()) || !frame(context.top(), stack.top())) {
          return differ(context.identity(), stack.identity());
        }
      }
      if (sequence.empty()) return stack.empty() || differ(nullptr, stack.identity());
      if (seen(sequence.identity(), stack.identity())) return true;
      const mdefn::Element& element = sequence.top();
      context = element.context;
      if (element.prompt == nullptr) continue;
      if (stack.empty() || !frame(prompt_frame(element.prompt), stack.top()))
        return differ(sequence.identity(), stack.identity());
      stack = stack.rest();
    }
  }
};

}  // namespace

extern constinit const Oracle mdefn_mdc_oracle = inlined_relation_oracle<MdefnMdc>(
    "mdefn~mdc", "mdefn", "mdc", "before each contraction, context and sequence join to the mdc stack");

}  // namespace lockstep
