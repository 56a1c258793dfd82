#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "support/wording.hpp"

namespace lockstep {

struct TextStyle {
  bool colour = false;
  std::size_t width = 110;
};

enum class Ink : std::uint8_t { plain, strong, faint, good, bad, warning };

/// A line that knows its width on a terminal. Control characters in added text are escaped.
class Line {
 public:
  Line() = default;
  Line(std::string_view text, Ink ink = Ink::plain) { add(text, ink); }

  Line& add(std::string_view text, Ink ink = Ink::plain);
  Line& add(const Line& other);
  Line& pad_to(std::size_t width);

  std::size_t width() const { return width_; }
  std::string render(bool colour) const;

 private:
  struct Piece {
    std::string text;
    Ink ink;
  };

  std::vector<Piece> pieces_;
  std::size_t width_ = 0;
};

using Lines = std::vector<Line>;

/// Text for a terminal, line by line.
class Page {
 public:
  explicit Page(TextStyle style) : style_(style) {}

  std::size_t width() const { return style_.width; }

  void add(const Line& line = {}, std::size_t indent = 0);
  void add(const Lines& lines, std::size_t indent = 0);
  /// Adds each line of the text.
  void add_text(std::string_view text, std::size_t indent = 0, Ink ink = Ink::plain);
  /// Words, broken at the width of the page, after a label that the later lines hang under.
  void add_paragraph(Line label, std::string_view words, std::size_t indent = 0);
  /// Adds aligned columns. `alignment` has a letter for each column; 'r' aligns it to the right.
  void add_table(std::span<const Lines> rows, std::string_view alignment, std::size_t indent = 0);

  const std::string& text() const { return text_; }

 private:
  TextStyle style_;
  std::string text_;
};

}  // namespace lockstep
