#include "support/terminal_text.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include <fmt/format.h>

#include "support/unicode.hpp"

namespace lockstep {
namespace {

struct Range {
  char32_t first;
  char32_t last;
};

// The ranges are approximate, mostly whole Unicode blocks, which is close enough to line up
// a caret or a column.
constexpr auto combining = std::to_array<Range>({
    {0x0300, 0x036F},
    {0x0483, 0x0489},
    {0x0591, 0x05BD},
    {0x064B, 0x065F},
    {0x1160, 0x11FF},
    {0x1AB0, 0x1AFF},
    {0x1DC0, 0x1DFF},
    {0x20D0, 0x20FF},
    {0x3099, 0x309A},
    {0xFE00, 0xFE0F},
    {0xFE20, 0xFE2F},
});
constexpr auto wide = std::to_array<Range>({
    {0x1100, 0x115F},
    {0x2E80, 0x303E},
    {0x3041, 0xA4CF},
    {0xAC00, 0xD7A3},
    {0xF900, 0xFAFF},
    {0xFE30, 0xFE6F},
    {0xFF01, 0xFF60},
    {0xFFE0, 0xFFE6},
    {0x1F300, 0x1F64F},
    {0x1F680, 0x1F6FF},
    {0x1F900, 0x1FAFF},
    {0x20000, 0x3FFFD},
});

bool is_among(std::span<const Range> ranges, char32_t code) {
  return std::ranges::any_of(ranges, [&](Range range) { return code >= range.first && code <= range.last; });
}

std::size_t columns(char32_t code) {
  if (is_control(code)) return 0;
  if (code < 0x300) return 1;
  if (is_invisible(code) || is_among(combining, code)) return 0;
  return is_among(wide, code) ? 2 : 1;
}

bool is_plain_in_shell(char byte) {
  return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z') || (byte >= '0' && byte <= '9') ||
         std::string_view("_-+=.,:/@%").find(byte) != std::string_view::npos;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string out;
  out.reserve(text.size());
  while (!text.empty()) {
    const auto [code, size] = first_character(text);
    if (code == '\t' || code == '\r') {
      out += code == '\t' ? "\\t" : "\\r";
    } else if (code == invalid_code || (code < 0x80 && code != '\n' && is_control(code))) {
      out += fmt::format("\\x{:02X}", static_cast<unsigned char>(text.front()));
    } else if (code != '\n' && (is_control(code) || is_bidi_control(code))) {
      out += fmt::format("\\u{:04X}", std::uint32_t{code});
    } else {
      out += text.substr(0, size);
    }
    text.remove_prefix(size);
  }
  return out;
}

std::string shell_word(std::string_view text) {
  if (!text.empty() && std::ranges::all_of(text, is_plain_in_shell)) return std::string(text);
  std::string out = "'";
  for (const char byte : text) {
    if (byte == '\'') out += "'\\'";
    out += byte;
  }
  return out + "'";
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const Character next = first_character(text);
    width += columns(next.code);
    text.remove_prefix(next.size);
  }
  return width;
}

}  // namespace lockstep
