#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace lockstep {

/// A space that may become a line break, if the list that it is in does not fit on its line.
enum class Gap : std::uint8_t {
  aligned,        ///< under the list's first item, or its first operand
  body,           ///< two columns in from the bracket
  first_operand,  ///< stays a space unless it is far to the right; later items line up with what follows
  filled,         ///< like `aligned`, but only once the line is full
};

/// Bracketed text on one line, which remembers where it can be broken. A gap outside all
/// lists always becomes a line break.
class Layout {
 public:
  void write(std::string_view piece) { text_ += piece; }
  void open();
  void close();
  void gap(Gap kind);

  std::string one_line() && { return std::move(text_); }

  /// Indentation stops growing short of `width`, so the result is linear in the text however deep that is.
  std::string broken(std::size_t width) const;

 private:
  /// A bracket or a gap.
  struct Mark {
    std::size_t at;
    /// For an opening bracket: where its list ends.
    std::size_t end;
    Gap kind;
  };

  std::size_t width_of_item(std::size_t mark, std::size_t most) const;

  std::string text_;
  std::vector<Mark> marks_;
  std::vector<std::size_t> open_marks_;
};

}  // namespace lockstep
