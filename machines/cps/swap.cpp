#include "machines/cps/swap.hpp"

#include "machines/cps/transformation.hpp"
#include "machines/picture.hpp"

namespace lockstep::cps::swapping {
namespace {

void draw_with_swaps(Picture& picture, Value term) {
  if (!is(Sort::captured, term)) return draw_term(picture, term);
  const std::span<const Term> frames = as<Swap>(term).frames;
  picture.text("(swap ");
  for (std::size_t i = frames.size(); i > 0 && picture.has_room(); --i)
    picture.term(frames[i - 1]).text(" · ");
  picture.text("•)");
}

}  // namespace

void Frames::grow(Arena& arena, std::size_t size) {
  const std::span<Term> larger = arena.array<Term>(std::max<std::size_t>(2 * size, 16));
  std::ranges::copy(all(), larger.begin());
  room_ = larger;
}

void copy_frames(Runtime& run, std::span<const Term> from, Term* to) {
  constexpr std::size_t words_in_a_unit_of_work = 8;
  std::ranges::copy(from, to);
  run.note_copy(from.size());
  run.spend(from.size() / words_in_a_unit_of_work);
}

void draw_state(Picture& picture, const State& state) {
  picture.draw_own_values_with(draw_with_swaps);
  picture.field("term").term(state.term);
  picture.stack("stack");
  const std::span<const Term> frames = state.frames.all();
  for (std::size_t i = frames.size(); i > 0; --i)
    picture.frame(place_of(frames[i - 1]), [&] { picture.term(frames[i - 1]); });
}

constexpr std::string_view rules[] = {"start",   "call", "tail-call", "capture", "delta",
                                      "receive", "pop",  "swap",      "stop"};

constinit const Machine machine{
    .name = "cps-swap",
    .family = "cps",
    .summary = "call/cc by copying the whole stack out and back",
    .rules = rules,
    .features = with_call_cc,
    .translation = into_stripped_cps,
    .start = start_with<Transitions<Rules>>,
};

}  // namespace lockstep::cps::swapping
