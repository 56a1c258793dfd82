#include "language/layout.hpp"

#include <algorithm>

#include "support/terminal_text.hpp"

namespace lockstep {
namespace {

/// The most bytes that a character takes for each column of its width, combining marks aside.
constexpr std::size_t most_bytes_in_a_column = 4;

struct OpenList {
  std::size_t column;
  std::size_t indent;
  bool fits;
};

}  // namespace

void Layout::open() {
  open_marks_.push_back(marks_.size());
  marks_.push_back({.at = text_.size()});
  text_ += '(';
}

void Layout::close() {
  marks_.push_back({.at = text_.size()});
  text_ += ')';
  marks_[open_marks_.back()].end = text_.size();
  open_marks_.pop_back();
}

void Layout::gap(Gap kind) {
  marks_.push_back({.at = text_.size(), .kind = kind});
  text_ += ' ';
}

/// The columns from a mark to the end of the item that it opens or stands before, with the brackets that
/// close right after. Gives up at some number above `most`.
std::size_t Layout::width_of_item(std::size_t mark, std::size_t most) const {
  const std::size_t begin = marks_[mark].at;
  const Mark& next = marks_[text_[begin] == '(' ? mark : mark + 1];
  std::size_t end = text_[next.at] == '(' ? next.end : next.at;
  const auto is_too_long = [&] { return (end - begin) / most_bytes_in_a_column > most; };
  while (end < text_.size() && text_[end] == ')' && !is_too_long()) ++end;
  return is_too_long() ? end - begin : display_width(std::string_view(text_).substr(begin, end - begin));
}

std::string Layout::broken(std::size_t width) const {
  const std::size_t deepest_indent = width - width / 4;
  std::string out;
  std::vector<OpenList> lists;
  std::size_t column = 0;
  std::size_t copied = 0;
  const auto fits = [&](std::size_t mark) { return column + width_of_item(mark, width) <= width; };
  const auto break_line = [&](std::size_t indent) {
    column = std::min(indent, deepest_indent);
    out.append(1, '\n').append(column, ' ');
    ++copied;
  };

  for (std::size_t i = 0; i < marks_.size(); ++i) {
    const Mark& mark = marks_[i];
    const std::string_view piece = std::string_view(text_).substr(copied, mark.at - copied);
    out += piece;
    column += display_width(piece);
    copied = mark.at;
    if (text_[mark.at] == '(') {
      lists.push_back({column, column + 1, (!lists.empty() && lists.back().fits) || fits(i)});
    } else if (text_[mark.at] == ')') {
      lists.pop_back();
    } else if (lists.empty()) {
      break_line(0);
    } else if (OpenList& list = lists.back(); !list.fits) {
      const bool break_gains_little = column < width / 2 || column <= list.indent + 2;
      if (mark.kind == Gap::first_operand && break_gains_little) {
        list.indent = column + 1;
      } else if (mark.kind != Gap::filled || !fits(i)) {
        break_line(mark.kind == Gap::body ? list.column + 2 : list.indent);
      }
    }
  }
  return out.append(text_, copied);
}

}  // namespace lockstep
