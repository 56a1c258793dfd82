#pragma once

#include "language/term.hpp"
#include "support/stack.hpp"

namespace lockstep {

class Picture;

enum class Hole : std::uint8_t { first, second };

/// A term of two parts, with a hole in place of one: □ t, v □, pushP p □ and so on.
struct Frame {
  Kind form;
  /// Aligned away from `form`: a compiler that copies both fields as one word has to wait for both stores.
  alignas(2) Hole hole;
  std::uint32_t label;
  /// The part that is there: a term after the hole, or a value before it.
  Term other;
};

/// An evaluation context, innermost frame first.
using Frames = Stack<Frame>;

/// The frame around one part of `term`.
inline Frame frame_around(Term term, Hole hole) {
  const auto& parts = as<Binary>(term);
  return {term->kind, hole, term->label, hole == Hole::first ? parts.second : parts.first};
}

/// F[t]
inline Term plug(Arena& arena, const Frame& frame, Term term) {
  // With no branch, since the holes of a context fall at random.
  static constexpr Term Binary::* beside_the_hole[] = {&Binary::second, &Binary::first};
  const Term other = frame.other;
  Binary* const made =
      arena.make<Binary>(Node{frame.form, frame.label, std::max(term->free, other->free)}, term, term);
  made->*beside_the_hole[static_cast<std::size_t>(frame.hole)] = other;
  return made;
}

/// C[t]
inline Term plug(Arena& arena, Frames context, Term term) {
  for (const Frame& frame : context) term = plug(arena, frame, term);
  return term;
}

void draw_frame(Picture& picture, const Frame& frame);
/// A context inside an item, such as a captured one.
void draw_chain(Picture& picture, Frames context);
/// A context as frames of the current stack.
void draw_frames(Picture& picture, Frames context);

}  // namespace lockstep
