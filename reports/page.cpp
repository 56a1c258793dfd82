#include "reports/page.hpp"

#include <algorithm>

#include "support/terminal_text.hpp"

namespace lockstep {

Line& Line::add(std::string_view text, Ink ink) {
  std::string shown = printable(text);
  for (std::size_t at = 0; (at = shown.find('\n', at)) != std::string::npos;) shown.replace(at, 1, "\\n");
  width_ += display_width(shown);
  if (!pieces_.empty() && pieces_.back().ink == ink) {
    pieces_.back().text += shown;
  } else {
    pieces_.push_back({std::move(shown), ink});
  }
  return *this;
}

Line& Line::add(const Line& other) {
  pieces_.insert(pieces_.end(), other.pieces_.begin(), other.pieces_.end());
  width_ += other.width_;
  return *this;
}

Line& Line::pad_to(std::size_t width) {
  return width > width_ ? add(std::string(width - width_, ' ')) : *this;
}

std::string Line::render(bool colour) const {
  constexpr std::string_view codes[] = {"", "\x1b[1m", "\x1b[2m", "\x1b[1;32m", "\x1b[1;31m", "\x1b[1;33m"};
  std::string text;
  for (const Piece& piece : pieces_) {
    const std::string_view code = colour ? codes[static_cast<std::size_t>(piece.ink)] : "";
    text.append(code).append(piece.text).append(code.empty() ? "" : "\x1b[0m");
  }
  text.erase(text.find_last_not_of(' ') + 1);
  return text;
}

void Page::add(const Line& line, std::size_t indent) {
  text_.append(Line().pad_to(indent).add(line).render(style_.colour)).append("\n");
}

void Page::add(const Lines& lines, std::size_t indent) {
  for (const Line& line : lines) add(line, indent);
}

void Page::add_text(std::string_view text, std::size_t indent, Ink ink) {
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    add(Line(text.substr(begin, end - begin), ink), indent);
  }
}

void Page::add_paragraph(Line label, std::string_view words, std::size_t indent) {
  const std::size_t hang = label.width();
  for (std::size_t begin = 0, end = 0; begin < words.size(); begin = end + 1) {
    end = std::min(words.find(' ', begin), words.size());
    const Line word(words.substr(begin, end - begin));
    if (label.width() > hang && indent + label.width() + 1 + word.width() > width()) {
      add(label, indent);
      label = Line().pad_to(hang);
    }
    label.add(label.width() > hang ? " " : "").add(word);
  }
  add(label, indent);
}

void Page::add_table(std::span<const Lines> rows, std::string_view alignment, std::size_t indent) {
  std::vector<std::size_t> widths(alignment.size());
  for (const Lines& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].width());
  }
  for (const Lines& row : rows) {
    Line line;
    std::size_t start = 0;
    for (std::size_t i = 0; i < row.size(); start += widths[i++] + 2) {
      line.pad_to(start + (alignment[i] == 'r' ? widths[i] - row[i].width() : 0)).add(row[i]);
    }
    add(line, indent);
  }
}

}  // namespace lockstep
