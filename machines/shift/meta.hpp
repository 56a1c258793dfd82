#pragma once

#include "machines/picture.hpp"
#include "support/stack.hpp"

namespace lockstep {

/// Which of eval(t, C, M), cont(C, v, M) and meta(M, v) a configuration is.
enum class Mode : std::uint8_t { eval, cont, meta };

constexpr std::string_view name_of(Mode mode) {
  if (mode == Mode::eval) return "eval";
  return mode == Mode::cont ? "cont" : "meta";
}

/// A context that waits under a delimiter.
template <class Context>
struct Waiting {
  Context context;
  /// The frames and delimiters from here down, so that the depth is known without a walk.
  std::size_t depth;
};

/// A stack of contexts.
template <class Context>
using MetaContext = Stack<Waiting<Context>>;

template <class Context>
std::size_t depth_of(MetaContext<Context> meta) {
  return meta.empty() ? 0 : meta.top().depth;
}

/// C·M
template <class Context>
MetaContext<Context> delimit(Arena& arena, Context context, MetaContext<Context> meta) {
  return push(arena, Waiting<Context>{context, context.size() + 1 + depth_of(meta)}, meta);
}

/// Adds each waiting context to the current stack, under a delimiter.
template <class Context, class DrawContext>
void draw_meta(Picture& picture, MetaContext<Context> meta, DrawContext draw_context) {
  for (; !meta.empty(); meta = meta.rest()) {
    picture.frame(meta.identity(), [&] { picture.text("⟨□⟩"); }, true);
    draw_context(picture, meta.top().context);
  }
}

}  // namespace lockstep
