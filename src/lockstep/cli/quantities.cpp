#include "lockstep/cli/quantities.hpp"

#include <algorithm>
#include <charconv>
#include <optional>

#include "lockstep/reports/page.hpp"
#include "lockstep/support/errors.hpp"

namespace lockstep::cli {
namespace {

[[noreturn]] void reject(std::string_view text, const std::string& wanted) {
  throw InputError("'" + std::string(text) + "' is not " + wanted);
}

struct Quantity {
  double amount;
  /// In lower case.
  std::string unit;
};

/// Takes a number and the letters after it off the front of the text.
std::optional<Quantity> take_quantity(std::string_view& text) {
  Quantity quantity{};
  if (text.empty() || (std::isdigit(static_cast<unsigned char>(text[0])) == 0 && text[0] != '.'))
    return std::nullopt;
  const auto [end, error] =
      std::from_chars(text.data(), text.data() + text.size(), quantity.amount, std::chars_format::fixed);
  if (error != std::errc{}) return std::nullopt;
  text.remove_prefix(static_cast<std::size_t>(end - text.data()));
  for (; !text.empty() && std::isalpha(static_cast<unsigned char>(text[0])) != 0; text.remove_prefix(1)) {
    quantity.unit += static_cast<char>(std::tolower(static_cast<unsigned char>(text[0])));
  }
  return quantity;
}

/// 0 for an unknown unit.
double seconds_in(std::string_view unit) {
  if (unit.empty() || unit == "s") return 1;
  if (unit == "ms") return 0.001;
  if (unit == "m" || unit == "min") return 60;
  if (unit == "h") return 3600;
  return unit == "d" ? 86400 : 0;
}

/// 0 for an unknown unit.
double bytes_in(std::string_view unit) {
  if (unit.empty() || unit == "b") return 1;
  const std::size_t power = std::string_view("kmgt").find(unit[0]);
  const bool is_known = power != std::string_view::npos &&
                        (unit.size() == 1 || unit.substr(1) == "b" || unit.substr(1) == "ib");
  return is_known ? static_cast<double>(std::uint64_t{1024} << (10 * power)) : 0;
}

}  // namespace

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
  reject(text, "a whole number from " + with_commas(least) + " to " + with_commas(most));
}

double parse_duration(std::string_view text) {
  double seconds = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const std::optional<Quantity> part = take_quantity(rest);
    if (!part || seconds_in(part->unit) == 0) reject(text, "a time such as 30s, 10m or 8h");
    seconds += part->amount * seconds_in(part->unit);
  }
  if (seconds <= 0) reject(text, "a time above zero");
  return seconds;
}

std::size_t parse_memory(std::string_view text) {
  std::string_view rest = text;
  const std::optional<Quantity> size = take_quantity(rest);
  const double bytes = size && rest.empty() ? size->amount * bytes_in(size->unit) : 0;
  if (bytes < 1 || bytes > 0x1p60) reject(text, "a size such as 512M or 2G");
  return static_cast<std::size_t>(bytes);
}

Shard parse_shard(std::string_view text) {
  const std::size_t slash = text.find('/');
  if (slash == std::string_view::npos) reject(text, "a shard such as 0/4");
  const Shard shard{parse_number(text.substr(0, slash)), parse_number(text.substr(slash + 1), 1, 1'000'000)};
  if (shard.index >= shard.count) reject(text, "a shard: in I/N, I counts from 0 and is less than N");
  return shard;
}

std::vector<std::string> parse_names(std::string_view text) {
  std::vector<std::string> names;
  for (std::size_t begin = 0; (begin = text.find_first_not_of(", ", begin)) != std::string_view::npos;) {
    const std::size_t end = std::min(text.find_first_of(", ", begin), text.size());
    names.emplace_back(text.substr(begin, end - begin));
    begin = end;
  }
  if (names.empty()) reject(text, "a list of names");
  return names;
}

}  // namespace lockstep::cli
