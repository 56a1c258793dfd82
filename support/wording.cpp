#include "support/wording.hpp"

#include "support/unicode.hpp"

namespace lockstep {

std::string with_commas(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string count_of(std::uint64_t number, std::string_view noun) {
  return with_commas(number).append(" ").append(noun).append(number == 1 ? "" : "s");
}

std::string shortened(std::string_view text, std::size_t width) {
  std::size_t end = 0;
  for (std::size_t characters = 1; characters < width && end < text.size(); ++characters) {
    end += first_character_size(text.substr(end));
  }
  const bool fits = end == text.size() || end + first_character_size(text.substr(end)) == text.size();
  return fits ? std::string(text) : std::string(text.substr(0, end)) + "…";
}

std::size_t first_character_size(std::string_view text) {
  std::size_t size = 1;
  while (size < text.size() && is_continuation_byte(text[size])) ++size;
  return size;
}

}  // namespace lockstep
