#include "machines/shift/reduction.hpp"

namespace lockstep::reduction {

Decomposition Rules::decompose(Arena& arena, Term term) {
  Meta meta;
  Context context;
  for (;;) {
    if (term->kind == Kind::apply && !is_value(as<Binary>(term).first)) {
      context = push(arena, frame_around(term, Hole::first), context);
      term = as<Binary>(term).first;
    } else if (term->kind == Kind::apply && !is_value(as<Binary>(term).second)) {
      context = push(arena, frame_around(term, Hole::second), context);
      term = as<Binary>(term).second;
    } else if (term->kind == Kind::reset && !is_value(as<Unary>(term).body)) {
      meta = delimit(arena, std::exchange(context, {}), meta);
      term = as<Unary>(term).body;
    } else {
      return {meta, context, term};
    }
  }
}

Term Rules::plug(Arena& arena, const Decomposition& parts) {
  Term term = lockstep::plug(arena, parts.context, parts.focus);
  for (const auto& waiting : parts.meta) {
    term = lockstep::plug(arena, waiting.context, unary(arena, Kind::reset, term, 1));
  }
  return term;
}

void draw_state(Picture& picture, const State& state) {
  picture.draw_own_values_with(draw_captured);
  picture.field("term").term(state.term);
}

constexpr std::string_view rules[] = {"start", "beta", "delta", "resume", "reset", "shift", "stop"};

constinit const Machine machine{
    .name = "reduction",
    .family = "shift",
    .summary = "the reduction semantics for shift and reset: decompose, contract, plug",
    .rules = rules,
    .features = feature::general | feature::shift,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::reduction
