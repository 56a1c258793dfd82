#include "oracles/reduction_laws.hpp"

#include "machines/shift/reduction.hpp"
#include "oracles/refocusing.hpp"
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

struct WithFunctions {
  using Decomposition = reduction::Decomposition;
  using Rule = reduction::Rule;

  static Decomposition whole(Arena& /*arena*/, const Core& core) { return {{}, {}, core.term}; }

  static bool go_in(Arena& arena, Decomposition& parts) {
    auto& [meta, context, focus] = parts;
    if (const std::optional<Hole> hole = unevaluated_side(focus)) {
      context = push(arena, frame_around(focus, *hole), context);
      focus = *hole == Hole::first ? as<Binary>(focus).first : as<Binary>(focus).second;
      return true;
    }
    if (focus->kind != Kind::reset || is_value(as<Unary>(focus).body)) return false;
    parts = {delimit(arena, context, meta), {}, as<Unary>(focus).body};
    return true;
  }

  static bool go_out(Arena& arena, Decomposition& parts) {
    const auto [meta, context, focus] = parts;
    if (context.empty() && meta.empty()) return false;
    parts = context.empty()
                ? Decomposition{meta.rest(), meta.top().context, unary(arena, Kind::reset, focus, 1)}
                : Decomposition{meta, context.rest(), plug(arena, context.top(), focus)};
    return true;
  }

  static std::uint64_t work_at(const Decomposition& parts) { return 2 * depth_of(parts); }

  static Decomposition contract(Runtime& run, const Decomposition& parts) {
    return reduction::Transitions<CapturesAFunction>::contract(run, parts);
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
          return check_context_as_function(trial, *subjects[0], start_with<Refocusing<WithFunctions>>);
        },
    .applies = [](Trial& trial) { return trial.features().meets(feature::shift); },
};

}  // namespace lockstep
