#include "cli/quantities.hpp"

#include <algorithm>
#include <charconv>

#include "reports/page.hpp"

namespace lockstep::cli {

std::uint64_t parse_number(std::string_view text, std::uint64_t least, std::uint64_t most) {
  std::string digits(text);
  std::erase(digits, '_');
  const std::string grouped = digits;
  std::erase(digits, ',');
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  const bool is_number = error == std::errc{} && end == digits.data() + digits.size() &&
                         (grouped == digits || grouped == with_commas(number));
  if (is_number && least <= number && number <= most) return number;
  reject_value(text, "a whole number from " + with_commas(least) + " to " + with_commas(most));
}

Shard parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) reject_value(text, "a shard such as 0/4");
  const Shard shard{parse_number(text.substr(0, slash)), parse_number(text.substr(slash + 1), 1, 1'000'000)};
  if (shard.index >= shard.count) reject_value(text, "a shard: in I/N, I counts from 0 and is less than N");
  return shard;
}

std::vector<std::string> parse_names(std::string_view text) {
  std::vector<std::string> names;
  for (std::size_t begin = 0; (begin = text.find_first_not_of(", ", begin)) != std::string_view::npos;) {
    const std::size_t end = std::min(text.find_first_of(", ", begin), text.size());
    names.emplace_back(text.substr(begin, end - begin));
    begin = end;
  }
  if (names.empty()) reject_value(text, "a list of names");
  return names;
}

}  // namespace lockstep::cli
