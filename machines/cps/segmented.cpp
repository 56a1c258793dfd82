#include "machines/cps/segmented.hpp"

#include "machines/cps/one_shot.hpp"
#include "machines/cps/recycling.hpp"
#include "machines/cps/stripping.hpp"
#include "machines/cps/transformation.hpp"
#include "machines/picture.hpp"

namespace lockstep::cps {
namespace segmented {
namespace {

void draw_label(Picture& picture, const Segment& segment) {
  picture.text("segment ").number(segment.identity);
  picture.text(segment.is_shot ? ", shot" : segment.is_shared ? ", shared" : "");
}

void draw_with_segments(Picture& picture, Value term) {
  if (!is(Sort::captured, term)) return draw_term(picture, term);
  const Segment* const top = as<Captured>(term).top;
  picture.text("(swap ").part(top,
                              [&] { top == nullptr ? void(picture.text("•")) : draw_label(picture, *top); });
  picture.text(")");
}

void draw_frames(Picture& picture, const Term* frames, std::size_t count) {
  for (; count > 0; --count)
    picture.frame(place_of(frames[count - 1]), [&] { picture.term(frames[count - 1]); });
}

constexpr std::string_view rules[] = {"start",   "call", "tail-call", "overflow", "capture", "delta",
                                      "receive", "pop",  "underflow", "swap",     "stop",    "shot"};
constexpr auto rules_without_shot = std::span(rules).first(std::size(rules) - 1);

constexpr Machine in_segments(std::string_view name, std::string_view summary,
                              std::span<const std::string_view> its_rules, decltype(Machine::start) start) {
  return {.name = name,
          .family = "cps",
          .summary = summary,
          .rules = its_rules,
          .features = with_call_cc,
          .translation = into_stripped_cps,
          .has_segments = true,
          .start = start};
}

}  // namespace

// A faulty machine may tie the segments or the free list into a ring, so each walk is bounded by the number
// of flushes, which no correct list exceeds.
void draw_state(Picture& picture, const State& state) {
  picture.draw_own_values_with(draw_with_segments);
  picture.field("term").term(state.term);
  draw_frames(picture.stack("stack"), state.cache, state.count);
  const Segment* segment = state.heap;
  for (std::uint64_t i = 0; i < state.flushes && segment != nullptr; ++i, segment = segment->beneath) {
    picture.frame(segment, [&] { draw_label(picture, *segment); }, true);
    if (!segment->is_shot) draw_frames(picture, segment->frames, segment->count);
  }
  if (state.free_list != nullptr) picture.stack("free");
  segment = state.free_list;
  for (std::uint64_t i = 0; i < state.flushes && segment != nullptr; ++i, segment = segment->next_free)
    picture.frame(segment, [&] { draw_label(picture, *segment); });
}

constinit const Machine machine =
    in_segments("cps-segmented", "a cache of frames over segments in the heap, which continuations share",
                rules_without_shot, start_with<Transitions<Rules>>);

}  // namespace segmented

constinit const Machine recycling::machine = segmented::in_segments(
    "cps-recycling", "cps-segmented, with a shared bit and a free list of segments",
    segmented::rules_without_shot, start_with<segmented::Transitions<recycling::Rules>>);

constinit const Machine one_shot::machine = segmented::in_segments(
    "cps-one-shot", "cps-segmented, with each segment restored in place, and only once", segmented::rules,
    start_with<segmented::Transitions<one_shot::Rules>>);

}  // namespace lockstep::cps
