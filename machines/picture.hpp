#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "language/term.hpp"
#include "support/stack.hpp"

namespace lockstep {

/// A configuration as people see it, cut to a bounded size.
struct Snapshot {
  /// One term, value or frame. The bytes from `mark_begin` to `mark_end` are where a relation broke.
  struct Item {
    std::string text;
    std::size_t mark_begin = 0;
    std::size_t mark_end = 0;
    bool is_delimiter = false;
  };

  struct Register {
    std::string name;
    /// A stack has an item for each frame, top first; anything else has one item.
    bool is_stack = false;
    std::vector<Item> items;
  };

  std::vector<Register> registers;
};

/// What a machine draws its configuration on. Parts are known by their addresses, so a relation can point
/// at one without knowing how it is shown.
class Picture {
 public:
  /// Draws the closures and continuations that a machine lays out itself.
  using DrawValue = void (*)(Picture&, Value);

  /// `trail` holds the parts around a difference, innermost first. The innermost that is drawn gets marked.
  explicit Picture(std::span<const void* const> trail = {}) : trail_(trail) {}

  void draw_own_values_with(DrawValue draw) { draw_value_ = draw; }

  /// Begins a register of one item.
  Picture& field(std::string_view name);
  /// Begins a register that `frame` adds to.
  Picture& stack(std::string_view name);

  /// Adds a frame to the current stack, and calls `draw` unless it lies too deep to be shown.
  template <class Draw>
  void frame(const void* identity, Draw draw, bool is_delimiter = false) {
    if (begin_frame(identity, is_delimiter)) part(identity, draw);
  }

  /// Adds every element as a frame.
  template <class T, class Draw>
  void frames(Stack<T> elements, Draw draw) {
    for (; !elements.empty(); elements = elements.rest())
      frame(elements.identity(), [&] { draw(elements.top()); });
  }

  /// A stack inside an item: a · b · c, or • if it is empty.
  template <class T, class Draw>
  Picture& chain(Stack<T> elements, Draw draw, std::string_view separator = " · ") {
    if (elements.empty()) return text("•");
    for (; !elements.empty() && has_room(); elements = elements.rest()) {
      part(elements.identity(), [&] { draw(elements.top()); });
      if (!elements.rest().empty()) text(separator);
    }
    return *this;
  }

  /// Calls `draw`, unless the item is full, and remembers which text belongs to `identity`.
  template <class Draw>
  Picture& part(const void* identity, Draw draw) {
    if (!has_room()) return *this;
    const Opened opened = open(identity);
    draw();
    close(opened);
    return *this;
  }

  Picture& text(std::string_view piece);
  Picture& number(std::uint64_t value) { return text(std::to_string(value)); }
  Picture& term(Term term);

  /// False once the current item is as long as an item gets.
  bool has_room() const { return !full_; }

  Snapshot finish() &&;

 private:
  struct Opened {
    std::size_t rank;
    std::size_t begin;
  };

  struct Mark {
    std::size_t rank = SIZE_MAX;
    std::size_t enclosed_by = 0;
    std::size_t in_register = 0;
    std::size_t in_item = 0;
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  std::string& current() { return snapshot_.registers.back().items.back().text; }
  std::size_t rank_of(const void* identity) const;
  void begin_item(bool is_delimiter);
  bool begin_frame(const void* identity, bool is_delimiter);
  void note_skipped_frames();
  Opened open(const void* identity);
  void close(Opened opened);
  void value(Value value);
  void compound(Term term);
  void operands(Term term);

  std::span<const void* const> trail_;
  DrawValue draw_value_ = nullptr;
  Snapshot snapshot_;
  Mark mark_;
  std::size_t open_on_trail_ = 0;
  std::size_t skipped_frames_ = 0;
  std::size_t nesting_ = 0;
  bool full_ = false;
};

/// The word for a compound core form, such as "pushP"; nothing for an application.
std::string word_for(Kind kind, unsigned label);

}  // namespace lockstep
