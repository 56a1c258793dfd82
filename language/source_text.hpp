#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace lockstep {

/// A decoded file, which can point at places in itself. A place is a byte offset into `text()`.
class SourceText {
 public:
  /// Throws InputError if the bytes are too many, or are not text.
  SourceText(std::string_view bytes, std::string_view origin);

  /// UTF-8, with LF for every line end.
  std::string_view text() const { return text_; }

  /// Throws the InputError `origin:line:column: cause`, with the line and a caret under it.
  [[noreturn]] void fail(std::size_t place, std::string_view cause) const;

  /// The same, followed by a second place with a note on it.
  [[noreturn]] void fail(std::size_t place, std::string_view cause, std::size_t other_place,
                         std::string_view note) const;

 private:
  std::string point_at(std::size_t place, std::string_view message) const;

  std::string origin_;
  std::string text_;
};

/// A piece of a program as a message names it: in quotes, and cut short if it is long.
std::string cited(std::string_view piece);

}  // namespace lockstep
