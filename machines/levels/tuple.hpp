#pragma once

#include "machines/levels/layers.hpp"

namespace lockstep::levels {

/// (C1 … Ci). C1 holds frames, and each Cj+1 is a stack of tuples of length j. All the contexts of a machine
/// at level n are one tuple, of length n+1.
template <class Context>
struct Tuple {
  using Tuples = MetaContext<Tuple>;

  Context frames;
  Layers<Tuples> upper;

  static Tuple empty(Arena& arena, unsigned length) { return {{}, repeat(arena, Tuples{}, length - 1, {})}; }

  unsigned length() const { return static_cast<unsigned>(upper.size()) + 1; }
  /// The frames and delimiters in it.
  std::size_t size() const { return frames.size() + depth_of(upper); }
  /// Cj, for j > 1.
  Tuples at(unsigned j) const { return upper[j - 2].context; }

  Tuple with(Context other_frames) const { return {other_frames, upper}; }

  /// (C1 … Ci)
  Tuple lowest(Arena& arena, unsigned i) const { return {frames, join(arena, upper, i - 1, {})}; }

  /// With C1 … Ci empty.
  Tuple emptied(Arena& arena, unsigned i) const {
    return {{}, repeat(arena, Tuples{}, i - 1, upper.drop(i - 1))};
  }

  /// With (C1 … Ci) pushed on Ci+1, and C1 … Ci empty.
  Tuple pushed(Arena& arena, unsigned i) const {
    const Tuples next = delimit(arena, lowest(arena, i), at(i + 1));
    return {{}, repeat(arena, Tuples{}, i - 1, layer(arena, next, upper.drop(i)))};
  }

  /// This tuple with its lowest contexts replaced by those of `saved`.
  Tuple installed(Arena& arena, const Tuple& saved) const {
    return {saved.frames, join(arena, saved.upper, saved.upper.size(), upper.drop(saved.upper.size()))};
  }

  /// With the top tuple of Cj taken off, and in place of C1 … Cj-1.
  Tuple popped(Arena& arena, unsigned j) const {
    const Tuple& saved = at(j).top().context;
    return {saved.frames, join(arena, saved.upper, j - 2, layer(arena, at(j).rest(), upper.drop(j - 1)))};
  }
};

/// Goes outward from C1 through all that lies in C2 and above: `on_delimiter(level, identity)` for each
/// tuple, then `on_frames(context)` for its C1, and so on through the rest of it. It recurses once for each
/// level.
template <class Context, class OnDelimiter, class OnFrames>
void walk_upper(const Tuple<Context>& tuple, OnDelimiter on_delimiter, OnFrames on_frames) {
  for (const auto& context : tuple.upper) {
    for (auto tuples = context.context; !tuples.empty(); tuples = tuples.rest()) {
      const Tuple<Context>& waiting = tuples.top().context;
      on_delimiter(waiting.length(), tuples.identity());
      on_frames(waiting.frames);
      walk_upper(waiting, on_delimiter, on_frames);
    }
  }
}

/// A tuple as a value.
template <class Context>
struct CapturedTuple : Node {
  Tuple<Context> tuple;
};

template <class Context>
Value captured(Arena& arena, const Tuple<Context>& tuple) {
  return arena.make<CapturedTuple<Context>>(Node{Kind::continuation}, tuple);
}

inline void draw_delimiter(Picture& picture, unsigned level) {
  picture.text("⟨□⟩").text(word_for(Kind::reset, level));
}

/// Shows the contexts as one stack, with the level on each delimiter.
template <class Context, class DrawFrame>
void draw_contexts(Picture& picture, const Tuple<Context>& contexts, DrawFrame draw_frame) {
  const auto on_frames = [&](Context frames) {
    picture.frames(frames, [&](const auto& frame) { draw_frame(picture, frame); });
  };
  const auto on_delimiter = [&](unsigned level, const void* identity) {
    picture.frame(identity, [&] { draw_delimiter(picture, level); }, true);
  };
  picture.stack("context");
  on_frames(contexts.frames);
  walk_upper(contexts, on_delimiter, on_frames);
}

/// Shows a captured tuple as «frames and delimiters», and its length.
template <class Context, class DrawFrame>
void draw_tuple(Picture& picture, const Tuple<Context>& tuple, DrawFrame draw_frame) {
  const auto on_frames = [&](Context frames) {
    picture.chain(frames, [&](const auto& frame) { draw_frame(picture, frame); });
  };
  const auto on_delimiter = [&](unsigned level, const void* identity) {
    picture.text(" · ").part(identity, [&] { draw_delimiter(picture, level); }).text(" · ");
  };
  picture.text("«");
  on_frames(tuple.frames);
  if (picture.has_room()) walk_upper(tuple, on_delimiter, on_frames);
  picture.text("»").text(word_for(Kind::reset, tuple.length()));
}

/// "eval", "cont", or the context that a value returns to.
inline std::string name_of(Mode mode, unsigned returning_to) {
  return mode == Mode::meta ? "cont" + std::to_string(returning_to) : std::string(lockstep::name_of(mode));
}

}  // namespace lockstep::levels
