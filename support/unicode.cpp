#include "support/unicode.hpp"

#include <array>

namespace lockstep {

Character first_character(std::string_view text) {
  constexpr Character invalid{invalid_code, 1};
  constexpr std::array<char32_t, 5> least_of_size{0, 0, 0x80, 0x800, 0x10000};
  const char32_t lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) return {lead, 1};
  if (lead < 0xC0 || lead >= 0xF8) return invalid;
  const std::size_t size = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
  if (text.size() < size) return invalid;
  char32_t code = lead & (0x7FU >> size);
  for (const char byte : text.substr(1, size - 1)) {
    if (!is_continuation_byte(byte)) return invalid;
    code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  return code >= least_of_size[size] && is_scalar(code) ? Character{code, size} : invalid;
}

std::size_t valid_utf8_length(std::string_view bytes) {
  std::size_t length = 0;
  while (length < bytes.size()) {
    const Character next = first_character(bytes.substr(length));
    if (next.code == invalid_code) break;
    length += next.size;
  }
  return length;
}

void append_utf8(std::string& out, char32_t code) {
  if (code < 0x80) {
    out += static_cast<char>(code);
    return;
  }
  unsigned following = code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3);
  out += static_cast<char>(0xFF80U >> following | code >> (6 * following));
  while (following-- > 0) out += static_cast<char>(0x80U | (code >> (6 * following) & 0x3FU));
}

bool is_space(char32_t code) {
  if (code < 0x80) return code == ' ' || (code >= '\t' && code <= '\r');
  return code == 0x85 || code == 0xA0 || code == 0x1680 || (code >= 0x2000 && code <= 0x200A) ||
         code == 0x2028 || code == 0x2029 || code == 0x202F || code == 0x205F || code == 0x3000;
}

bool is_bidi_control(char32_t code) {
  return code == 0x61C || code == 0x200E || code == 0x200F || (code >= 0x202A && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069);
}

bool is_invisible(char32_t code) {
  if (code < 0x80) return false;
  return code == 0xAD || code == 0x180E || (code >= 0x200B && code <= 0x200D) ||
         (code >= 0x2060 && code <= 0x2064) || code == 0xFEFF || is_bidi_control(code);
}

std::string_view without_leading_blanks(std::string_view text) {
  while (!text.empty()) {
    const Character next = first_character(text);
    if (!is_blank(next.code)) break;
    text.remove_prefix(next.size);
  }
  return text;
}

std::string ascii_lower_case(std::string_view text) {
  std::string lowered(text);
  for (char& byte : lowered) {
    if (byte >= 'A' && byte <= 'Z') byte = static_cast<char>(byte - 'A' + 'a');
  }
  return lowered;
}

}  // namespace lockstep
