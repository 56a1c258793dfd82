#include "language/decode.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include <fmt/format.h>

#include "support/unicode.hpp"

namespace lockstep {
namespace {

using namespace std::string_view_literals;

/// DOS tools end a file with this character.
constexpr char control_z = '\x1A';

struct WideEncoding {
  std::string_view name;
  std::string_view mark;
  bool big_endian;

  std::size_t unit_size() const { return mark.size(); }

  /// Takes one unit off the front.
  char32_t take_unit(std::string_view& bytes) const {
    if (bytes.size() < unit_size()) return invalid_code;
    char32_t unit = 0;
    for (std::size_t i = 0; i < unit_size(); ++i) {
      unit = unit << 8U | static_cast<unsigned char>(bytes[big_endian ? i : unit_size() - 1 - i]);
    }
    bytes.remove_prefix(unit_size());
    return unit;
  }
};

// UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
constexpr auto wide_encodings = std::to_array<WideEncoding>({
    {"UTF-32", "\xFF\xFE\0\0"sv, false},
    {"UTF-32", "\0\0\xFE\xFF"sv, true},
    {"UTF-16", "\xFF\xFE", false},
    {"UTF-16", "\xFE\xFF", true},
});

std::string broken(std::string_view encoding) {
  return fmt::format("the file is marked as {0}, but is not {0} from here on: it is damaged or binary",
                     encoding);
}

Decoded from_wide(std::string_view bytes, const WideEncoding& encoding) {
  if (bytes.size() % encoding.unit_size() == 1 && bytes.back() == control_z) bytes.remove_suffix(1);
  Decoded result;
  while (!bytes.empty()) {
    char32_t code = encoding.take_unit(bytes);
    if (!is_scalar(code) && encoding.unit_size() == 2)
      code = join_surrogates(code, encoding.take_unit(bytes));
    if (!is_scalar(code)) {
      result.trouble = broken(encoding.name);
      break;
    }
    append_utf8(result.text, code);
  }
  return result;
}

std::string from_windows_1252(std::string_view bytes) {
  // The code page differs from Latin-1 only from 0x80 to 0x9F.
  constexpr std::u16string_view differences = u"€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ";
  static_assert(differences.size() == 0x20);
  std::string text;
  for (const char byte : bytes) {
    const char32_t code = static_cast<unsigned char>(byte);
    append_utf8(text, code >= 0x80 && code < 0xA0 ? differences[code - 0x80] : code);
  }
  return text;
}

bool is_binary_byte(char byte) {
  const char32_t code = static_cast<unsigned char>(byte);
  return code < 0x20 && !is_space(code) && byte != '\x1B' && byte != control_z;
}

/// Almost any bytes are valid UTF-16, so text without a mark must also look like a program.
bool is_plausible(const Decoded& guess) {
  const std::string_view text = guess.text;
  if (!guess.trouble.empty() || std::ranges::any_of(text, is_binary_byte)) return false;
  const auto ascii =
      std::ranges::count_if(text, [](char byte) { return static_cast<unsigned char>(byte) < 0x80; });
  const auto all = std::ranges::count_if(text, [](char byte) { return !is_continuation_byte(byte); });
  return 2 * ascii > all ||
         (text.find('(') != std::string_view::npos && text.find(')') != std::string_view::npos);
}

std::optional<Decoded> from_unmarked_wide(std::string_view bytes) {
  if (bytes.find('\0') == std::string_view::npos) return std::nullopt;
  for (const WideEncoding& encoding : wide_encodings) {
    if (Decoded guess = from_wide(bytes, encoding); is_plausible(guess)) return guess;
  }
  return std::nullopt;
}

void stop_as_binary(Decoded& decoded, std::size_t offset) {
  if (offset >= decoded.text.size()) return;
  decoded.trouble = fmt::format("this is a binary file, not text: it has the byte 0x{:02X} here",
                                static_cast<unsigned char>(decoded.text[offset]));
  decoded.text.resize(offset);
}

Decoded to_utf8(std::string_view bytes) {
  for (const WideEncoding& encoding : wide_encodings) {
    if (bytes.starts_with(encoding.mark)) return from_wide(bytes.substr(encoding.mark.size()), encoding);
  }
  if (constexpr std::string_view mark = "\xEF\xBB\xBF"; bytes.starts_with(mark)) {
    bytes.remove_prefix(mark.size());
    const std::size_t valid = valid_utf8_length(bytes);
    return {std::string(bytes.substr(0, valid)), valid == bytes.size() ? "" : broken("UTF-8")};
  }
  if (std::optional<Decoded> wide = from_unmarked_wide(bytes)) return std::move(*wide);
  if (valid_utf8_length(bytes) == bytes.size()) return {std::string(bytes), {}};
  // Any bytes decode as Windows-1252, so only control characters tell a binary file from text.
  Decoded result{from_windows_1252(bytes), {}};
  stop_as_binary(result, std::ranges::find_if(result.text, is_binary_byte) - result.text.begin());
  return result;
}

void normalise_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool is_return = text[i] == '\r';
    if (is_return && i + 1 < text.size() && text[i + 1] == '\n') continue;
    text[kept++] = is_return ? '\n' : text[i];
  }
  text.resize(kept);
}

void drop_final_control_z(std::string& text) {
  const std::size_t last = text.find_last_not_of("\x1A\n");
  const std::size_t end = text.find(control_z, last == std::string::npos ? 0 : last);
  if (end != std::string::npos) text.resize(end);
}

}  // namespace

Decoded decode(std::string_view bytes) {
  Decoded result = to_utf8(bytes);
  stop_as_binary(result, result.text.find('\0'));
  normalise_line_ends(result.text);
  if (result.trouble.empty()) drop_final_control_z(result.text);
  return result;
}

}  // namespace lockstep
