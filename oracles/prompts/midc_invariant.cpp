#include "machines/prompts/midc.hpp"
#include "oracles/invariant.hpp"
#include "oracles/recent_tails.hpp"
#include "support/deep_recursion.hpp"

namespace lockstep {
namespace {

/// An auxiliary prompt occurs only as the first operand of pushP, so the program can never name one.
class AuxiliaryPromptsAreHidden final : public InvariantOn<midc::State> {
 public:
  using InvariantOn::InvariantOn;

 private:
  bool holds_of(const midc::State& state) override {
    return require(term(state.focus) && frames(state.stack) && written_cells(),
                   "an auxiliary prompt has escaped");
  }

  bool written_cells() {
    const World& world = this->world();
    for (; writes_seen_ < world.writes.size(); ++writes_seen_) {
      const Value& cell = world.cells[world.writes[writes_seen_]];
      if (cell != nullptr && !term(cell)) return differ(static_cast<const void*>(&cell));
    }
    return true;
  }

  bool frames(Frames stack) {
    for (auto has_seen = stacks_.walk(); !stack.empty() && !has_seen(stack.size(), stack.identity(), nullptr);
         stack = stack.rest()) {
      const bool is_allowed = is_prompt_frame(stack.top()) && is_auxiliary(stack.top().other);
      if (!is_allowed && !term(stack.top().other)) return differ(stack.identity());
    }
    return true;
  }

  /// Half of all nodes are leaves that cannot hold a prompt, and are not worth a call.
  [[gnu::always_inline]] bool term(Term t) {
    return t->kind == Kind::variable || t->kind == Kind::integer || t->kind == Kind::primitive || compound(t);
  }

  bool compound(Term t) {
    if (stack_is_low()) return on_fresh_stack([=, this] { return compound(t); });
    // Most nodes are calls, and need none of the tests below.
    if (t->kind == Kind::apply)
      return (t->free == 0 && seen(t)) || (term(as<Binary>(t).first) && term(as<Binary>(t).second)) ||
             differ(t);
    if (t->kind == Kind::prompt) return !is_auxiliary(t) || differ(t);
    const bool has_parts = shape_of(t) != Shape::leaf || t->kind == Kind::pair || t->kind == Kind::partial ||
                           t->kind == Kind::subcontinuation;
    return !has_parts || (is_worth_remembering(t) && seen(t)) || parts(t) || differ(t);
  }

  bool parts(Term t) {
    if (t->kind == Kind::pair) return term(as<Pair>(t).car) && term(as<Pair>(t).cdr);
    if (t->kind == Kind::partial) return term(as<Partial>(t).function) && term(as<Partial>(t).argument);
    if (t->kind == Kind::subcontinuation)
      return term(as<mdc::Subcontinuation>(t).prompt) && frames(as<mdc::Subcontinuation>(t).frames);
    switch (shape_of(t)) {
      case Shape::leaf: return true;
      case Shape::binder: return term(as<Binder>(t).body);
      case Shape::unary: return term(as<Unary>(t).body);
      case Shape::binary: {
        const auto& form = as<Binary>(t);
        return ((t->kind == Kind::push_prompt && is_auxiliary(form.first)) || term(form.first)) &&
               term(form.second);
      }
    }
    no_other_case();
  }

  std::size_t writes_seen_ = 0;
  RecentTails stacks_{memo()};
};

}  // namespace

extern constinit const Oracle midc_invariant_oracle = invariant_oracle<AuxiliaryPromptsAreHidden>(
    "midc-invariant", "midc", "an auxiliary prompt occurs only as the first operand of pushP");

}  // namespace lockstep
