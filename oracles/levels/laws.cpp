#include "machines/levels/reduction.hpp"
#include "oracles/reduction_laws.hpp"
#include "oracles/refocusing.hpp"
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

struct WithFunctions {
  using Decomposition = reduction::Decomposition;
  using Rule = reduction::Rule;

  static Decomposition whole(Arena& arena, const Core& core) {
    return {reduction::Contexts::empty(arena, level_of(core) + 1), core.term};
  }

  static bool go_in(Arena& arena, Decomposition& parts) {
    auto& [cs, focus] = parts;
    if (const std::optional<Hole> hole = unevaluated_side(focus)) {
      cs.frames = push(arena, frame_around(focus, *hole), cs.frames);
      focus = *hole == Hole::first ? as<Binary>(focus).first : as<Binary>(focus).second;
      return true;
    }
    if (focus->kind != Kind::reset || is_value(as<Unary>(focus).body)) return false;
    parts = {cs.pushed(arena, focus->label), as<Unary>(focus).body};
    return true;
  }

  static bool go_out(Arena& arena, Decomposition& parts) {
    const auto [cs, focus] = parts;
    if (cs.size() == 0) return false;
    if (!cs.frames.empty()) {
      parts = {cs.with(cs.frames.rest()), plug(arena, cs.frames.top(), focus)};
      return true;
    }
    unsigned j = 2;
    while (cs.at(j).empty()) ++j;
    parts = {cs.popped(arena, j), unary(arena, Kind::reset, focus, j - 1)};
    return true;
  }

  static std::uint64_t work_at(const Decomposition& parts) {
    return 2 * depth_of(parts) + depth_of(parts.contexts.upper) * (parts.contexts.length() - 2) / 2;
  }

  static Decomposition contract(Runtime& run, const Decomposition& parts) {
    return reduction::Transitions<TupleAsFunction>::contract(run, parts.contexts, parts.focus);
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
          return check_context_as_function(trial, *subjects[0], start_with<Refocusing<WithFunctions>>);
        },
    .applies = [](Trial& trial) { return trial.features().meets(feature::shift); },
};

}  // namespace lockstep::levels
