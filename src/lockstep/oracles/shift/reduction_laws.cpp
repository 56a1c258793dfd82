#include "lockstep/machines/shift/reduction.hpp"
#include "lockstep/oracles/answers.hpp"
#include "lockstep/oracles/invariant.hpp"
#include "lockstep/support/deep_recursion.hpp"

namespace lockstep {
namespace {

using reduction::Decomposition;
using reduction::State;

/// A law about what the machine's own decomposition makes of each term along the run.
class DecompositionLaw : public InvariantOn<State> {
 public:
  DecompositionLaw(Trial& trial, const Execution& execution) : InvariantOn(trial, execution), trial_(trial) {}

 protected:
  Arena& scratch() { return trial_.fresh_scratch(); }

 private:
  Trial& trial_;
};

class PlugUndoesDecompose final : public DecompositionLaw {
 public:
  using DecompositionLaw::DecompositionLaw;

 private:
  bool holds_of(const State& state) override {
    Arena& arena = scratch();
    return require(same(state.term, state.plug(arena, state.decompose(arena, state.term))),
                   "plugging the decomposition gives another term");
  }

  /// Plugging makes applications and resets anew, and shares all the rest.
  bool same(Term term, Term plugged) {
    if (term == plugged) return true;
    if (stack_is_low()) return on_fresh_stack([&] { return same(term, plugged); });
    if (term->kind == Kind::reset && plugged->kind == Kind::reset) {
      return same(as<Unary>(term).body, as<Unary>(plugged).body) || differ(term);
    }
    return (term->kind == Kind::apply && plugged->kind == Kind::apply &&
            same(as<Binary>(term).first, as<Binary>(plugged).first) &&
            same(as<Binary>(term).second, as<Binary>(plugged).second)) ||
           differ(term);
  }
};

class UniqueDecomposition final : public DecompositionLaw {
 public:
  using DecompositionLaw::DecompositionLaw;

 private:
  bool holds_of(const State& state) override {
    found_ = 0;
    try_every_position(state.term, 0, true);
    if (!runtime().running()) return true;
    if (!require(found_ == (is_value(state.term) ? 0 : 1),
                 "the term does not have exactly one decomposition"))
      return false;
    const Decomposition parts = state.decompose(scratch(), state.term);
    return found_ == 0 || require((parts.focus == redex_ && depth_of(parts) == depth_) || differ(redex_),
                                  "decompose does not find the one redex that the grammar allows");
  }

  /// Every position outside values and binders: the grammar has no frame that leads into those.
  void try_every_position(Term term, std::size_t depth, bool in_evaluation_context) {
    if (is_value(term) || !runtime().spend(1)) return;
    if (stack_is_low())
      return on_fresh_stack([&] { try_every_position(term, depth, in_evaluation_context); });
    bool is_redex = term->kind == Kind::shift;
    if (term->kind == Kind::reset) {
      is_redex = is_value(as<Unary>(term).body);
      try_every_position(as<Unary>(term).body, depth + 1, in_evaluation_context);
    } else if (term->kind == Kind::apply) {
      const auto& call = as<Binary>(term);
      is_redex = is_value(call.first) && is_value(call.second);
      try_every_position(call.first, depth + 1, in_evaluation_context);
      try_every_position(call.second, depth + 1, in_evaluation_context && is_value(call.first));
    }
    if (!is_redex || !in_evaluation_context) return;
    ++found_;
    redex_ = term;
    depth_ = depth;
  }

  std::size_t found_ = 0;
  Term redex_ = nullptr;
  std::size_t depth_ = 0;
};

struct CapturesAFunction : reduction::Rules {
  /// M # C[shift k.t] → M # t[λx.⟨C[x]⟩/k]
  static Decomposition shift(Arena& arena, reduction::Meta meta, reduction::Context context, Term body) {
    static constexpr Name x{"x"};
    const Term delimited =
        unary(arena, Kind::reset, lockstep::plug(arena, context, variable(arena, 0, &x)), 1);
    return {meta, {}, substitute(arena, body, lambda(arena, &x, delimited))};
  }
};

/// β on that function is the step that resume takes, so even the number of steps must be the same.
Verdict check_context_as_function(Trial& trial, const Oracle& /*oracle*/, const Subjects& subjects) {
  const Run& run = *std::ranges::find(trial.runs(), subjects[0], &Run::machine);
  Machine variant = reduction::machine;
  variant.start = start_with<reduction::Transitions<CapturesAFunction>>;
  const std::unique_ptr<Execution> execution = trial.watch(variant, 0);
  if (execution == nullptr) return {};
  execution->run();
  const Outcome outcome = execution->runtime().outcome();
  const bool is_decided = outcome.decided() && run.outcome.decided();
  Verdict verdict{.checks = is_decided ? 1U : 0U};
  if (conflict_between(run.outcome, outcome, true) ||
      (is_decided && run.steps != execution->runtime().steps())) {
    verdict.failure = {.machines = {std::string(variant.name)},
                       .cause = "with λx.⟨C[x]⟩ for each captured C, the run gives " + describe(outcome) +
                                " in " + std::to_string(execution->runtime().steps()) + " steps, against " +
                                std::to_string(run.steps)};
  }
  return verdict;
}

}  // namespace

extern constinit const Oracle plug_decompose_oracle = invariant_oracle<PlugUndoesDecompose>(
    "plug-decompose", "reduction", "plug undoes decompose, for every term along the run", OracleKind::law);

extern constinit const Oracle unique_decomposition_oracle = invariant_oracle<UniqueDecomposition>(
    "unique-decomposition", "reduction",
    "a term that is no value has one decomposition, and decompose finds it", OracleKind::law);

extern constinit const Oracle context_as_function_oracle{
    .name = "context-as-function",
    .kind = OracleKind::law,
    .summary = "a captured context C behaves as λx.⟨C[x]⟩",
    .machines = {"reduction"},
    .check = check_context_as_function,
    .applies = [](Trial& trial) { return trial.core().features.meets(feature::shift); },
};

}  // namespace lockstep
