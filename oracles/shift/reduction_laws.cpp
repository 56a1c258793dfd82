#include "oracles/reduction_laws.hpp"

#include "machines/shift/reduction.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {
namespace {

struct CapturesAFunction : reduction::Rules {
  /// M # C[shift k.t] → M # t[λx.⟨C[x]⟩/k]
  static reduction::Decomposition shift(Arena& arena, reduction::Meta meta, reduction::Context context,
                                        Term body) {
    static constexpr Name x{"x"};
    const Term delimited =
        unary(arena, Kind::reset, lockstep::plug(arena, context, variable(arena, 0, &x)), 1);
    return {meta, {}, substitute(arena, body, lambda(arena, &x, delimited))};
  }
};

}  // namespace

extern constinit const Oracle plug_decompose_oracle = invariant_oracle<PlugUndoesDecompose<reduction::State>>(
    "plug-decompose", "reduction", "plug undoes decompose, for every term along the run", OracleKind::law);

extern constinit const Oracle unique_decomposition_oracle =
    invariant_oracle<UniqueDecomposition<reduction::State>>(
        "unique-decomposition", "reduction",
        "a term that is no value has one decomposition, and decompose finds it", OracleKind::law);

extern constinit const Oracle context_as_function_oracle{
    .name = "context-as-function",
    .kind = OracleKind::law,
    .summary = "a captured context C behaves as λx.⟨C[x]⟩",
    .machines = {"reduction"},
    .check =
        [](Trial& trial, const Oracle& /*oracle*/, const Subjects& subjects) {
          return check_context_as_function(trial, *subjects[0],
                                           start_with<reduction::Transitions<CapturesAFunction>>);
        },
    .applies = [](Trial& trial) { return trial.features().meets(feature::shift); },
};

}  // namespace lockstep
