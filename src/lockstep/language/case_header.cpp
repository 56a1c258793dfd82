#include "lockstep/language/case_header.hpp"

#include <algorithm>
#include <initializer_list>
#include <string>

#include "lockstep/language/reader.hpp"
#include "lockstep/support/errors.hpp"
#include "lockstep/support/unicode.hpp"

namespace lockstep {
namespace {

/// Takes the leading `characters` off the front, and the blanks after them.
std::string_view take(std::string_view& text, std::string_view characters) {
  const std::string_view taken = text.substr(0, text.find_first_not_of(characters));
  text = without_leading_blanks(text.substr(taken.size()));
  return taken;
}

std::string take_word(std::string_view& text) {
  return ascii_lower_case(take(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"));
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

/// At most one letter added, dropped, changed or swapped. Two would take in "except" and "effect".
bool is_one_slip_from(std::string_view word, std::string_view meant) {
  while (!word.empty() && !meant.empty() && word.front() == meant.front()) {
    word.remove_prefix(1);
    meant.remove_prefix(1);
  }
  while (!word.empty() && !meant.empty() && word.back() == meant.back()) {
    word.remove_suffix(1);
    meant.remove_suffix(1);
  }
  if (word.size() <= 1 && meant.size() <= 1) return true;
  return word.size() == 2 && meant.size() == 2 && word[0] == meant[1] && word[1] == meant[0];
}

std::optional<HeaderKey> key_like(std::string_view word) {
  if (is_one_slip_from(word, "output") || word == "stdout") return HeaderKey::output;
  if (word == "expert") return std::nullopt;
  if (is_one_slip_from(word, "expect") || is_one_slip_from(word, "expected") ||
      is_among(word, {"expecting", "expectation"})) {
    return HeaderKey::expect;
  }
  return std::nullopt;
}

/// One printed value, and not the rest of a sentence. A lone word is that only after a colon or `=`.
bool looks_like_value(std::string_view text, bool is_announced) {
  try {
    const SourceText source(text, {});
    Arena arena;
    const std::span<const Datum> data = read_printed(source, arena, 0, source.text().size());
    if (data.size() != 1 || data[0].type == Datum::Type::foreign) return false;
    return !data[0].is_symbol() || data[0].text == "error" || (is_announced && !data[0].text.ends_with('.'));
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

std::optional<HeaderLine> as_header_line(std::string_view comment) {
  take(comment, ";");
  const std::string word = take_word(comment);
  std::optional<HeaderKey> key = key_like(word);
  if (!key) return std::nullopt;
  if (comment.starts_with(':') && is_among(word, {"expect", "output"})) {
    return HeaderLine{*key, true, without_leading_blanks(comment.substr(1))};
  }

  // As in "expected output:" and "expect-value:".
  std::string_view rest = comment;
  take(rest, "-_");
  if (const std::string second = take_word(rest); is_among(second, {"output", "value", "result", "answer"})) {
    if (second == "output") key = HeaderKey::output;
    comment = rest;
  }
  const bool is_announced = !take(comment, ":=>").empty();
  if (!looks_like_value(comment, is_announced)) return std::nullopt;
  return HeaderLine{*key, false, comment};
}

}  // namespace lockstep
