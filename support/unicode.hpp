#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace lockstep {

/// The code of a byte that begins no UTF-8 sequence.
inline constexpr char32_t invalid_code = 0xFFFFFFFF;

struct Character {
  char32_t code;
  /// In bytes: at least 1.
  std::size_t size;
};

/// The text must not be empty.
Character first_character(std::string_view text);

/// The length of the longest beginning that is UTF-8.
std::size_t valid_utf8_length(std::string_view bytes);

void append_utf8(std::string& out, char32_t code);

constexpr bool is_continuation_byte(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80; }

/// Whether UTF-8 can hold it: it is in range, and no surrogate.
constexpr bool is_scalar(char32_t code) { return code < 0xD800 || (code > 0xDFFF && code <= 0x10FFFF); }

/// The character that two UTF-16 units stand for, or `invalid_code` if they are no surrogate pair.
constexpr char32_t join_surrogates(char32_t high, char32_t low) {
  if (high < 0xD800 || high > 0xDBFF || low < 0xDC00 || low > 0xDFFF) return invalid_code;
  return 0x10000 + ((high - 0xD800) << 10U) + (low - 0xDC00);
}

/// C0, DEL and C1.
constexpr bool is_control(char32_t code) { return code < 0x20 || (code >= 0x7F && code < 0xA0); }

/// White space of any width, line ends included.
bool is_space(char32_t code);

/// The marks, overrides and isolates that change the direction of the text around them.
bool is_bidi_control(char32_t code);

/// Characters that take no room and show nothing: joiners, the soft hyphen, a stray byte-order mark.
bool is_invisible(char32_t code);

inline bool is_blank(char32_t code) { return is_space(code) || is_invisible(code); }

std::string_view without_leading_blanks(std::string_view text);

/// With A to Z in lower case.
std::string ascii_lower_case(std::string_view text);

}  // namespace lockstep
