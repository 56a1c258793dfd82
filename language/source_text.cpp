#include "language/source_text.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>

#include "language/decode.hpp"
#include "language/limits.hpp"
#include "support/errors.hpp"
#include "support/terminal_text.hpp"
#include "support/unicode.hpp"

namespace lockstep {
namespace {

/// In characters.
constexpr std::size_t window = 100;
constexpr std::size_t longest_cited = 60;

std::size_t count_characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation_byte));
}

std::string keep_first(std::string_view text, std::size_t characters) {
  std::size_t end = 0;
  for (; characters > 0 && end < text.size(); --characters) end += first_character(text.substr(end)).size;
  return std::string(text.substr(0, end)) + (end < text.size() ? "..." : "");
}

std::string keep_last(std::string_view text, std::size_t characters) {
  std::size_t begin = text.size();
  while (characters > 0 && begin > 0) {
    if (!is_continuation_byte(text[--begin])) --characters;
  }
  return (begin > 0 ? "..." : "") + std::string(text.substr(begin));
}

/// A tab becomes one space, so that the caret is right whatever the terminal's tab stops.
std::string shown(std::string piece) {
  std::ranges::replace(piece, '\t', ' ');
  return printable(piece);
}

}  // namespace

SourceText::SourceText(std::string_view bytes, std::string_view origin) : origin_(origin) {
  if (bytes.size() > max_program_bytes) {
    fail(0, fmt::format("the text is longer than the limit of {} MiB", max_program_bytes >> 20U));
  }
  Decoded decoded = decode(bytes);
  text_ = std::move(decoded.text);
  if (!decoded.trouble.empty()) fail(text_.size(), decoded.trouble);
}

void SourceText::fail(std::size_t place, std::string_view cause) const {
  throw InputError(point_at(place, cause));
}

void SourceText::fail(std::size_t place, std::string_view cause, std::size_t other_place,
                      std::string_view note) const {
  throw InputError(point_at(place, cause) + "\n" + point_at(other_place, note));
}

std::string SourceText::point_at(std::size_t place, std::string_view message) const {
  const std::string_view above = text().substr(0, place);
  const std::string_view before = above.substr(above.rfind('\n') + 1);
  const std::string_view after = text().substr(place, text().find('\n', place) - place);
  const std::size_t column = count_characters(before);
  std::string heading = printable(
      fmt::format("{}:{}:{}: {}", origin_, std::ranges::count(above, '\n') + 1, column + 1, message));
  if (before.empty() && after.empty()) return heading;

  const std::size_t room_before = window - std::min(count_characters(after), window / 2);
  const std::string left = shown(keep_last(before, room_before));
  const std::string right = shown(keep_first(after, window - std::min(column, room_before)));
  return fmt::format("{}\n  {}{}\n  {}^", heading, left, right, std::string(display_width(left), ' '));
}

std::string cited(std::string_view piece) { return "'" + keep_first(piece, longest_cited) + "'"; }

}  // namespace lockstep
