#include "machines/levels/reduction.hpp"
#include "oracles/reduction_laws.hpp"
#include "oracles/verdict.hpp"

namespace lockstep::levels {
namespace {

struct TupleAsFunction : reduction::Rules {
  /// Binds k to λx.⟨Ci # … # C1[x]⟩i
  static reduction::Decomposition shift(Arena& arena, unsigned i, reduction::Contexts cs, Term body) {
    static constexpr Name x{"x"};
    const Term inside = plug(arena, {cs.lowest(arena, i), variable(arena, 0, &x)});
    return {cs.emptied(arena, i), substitute(arena, body, lambda(arena, &x, delimited(arena, i, inside)))};
  }
};

}  // namespace

extern constinit const Oracle plug_decompose_oracle = invariant_oracle<PlugUndoesDecompose<reduction::State>>(
    "levels-plug-decompose", "levels-reduction", "plug undoes decompose, levels and all", OracleKind::law);

extern constinit const Oracle unique_decomposition_oracle =
    invariant_oracle<UniqueDecomposition<reduction::State>>(
        "levels-unique-decomposition", "levels-reduction",
        "a term that is no value has one decomposition, and decompose finds it", OracleKind::law);

extern constinit const Oracle context_as_function_oracle{
    .name = "levels-context-as-function",
    .kind = OracleKind::law,
    .summary = "a captured tuple T of length i behaves as λx.⟨T[x]⟩i",
    .machines = {"levels-reduction"},
    .check =
        [](Trial& trial, const Oracle& /*oracle*/, const Subjects& subjects) {
          return check_context_as_function(trial, *subjects[0],
                                           start_with<reduction::Transitions<TupleAsFunction>>);
        },
    .applies = [](Trial& trial) { return trial.features().meets(feature::shift); },
};

}  // namespace lockstep::levels
