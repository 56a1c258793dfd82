#include "support/units.hpp"

#include <charconv>
#include <cstdint>
#include <optional>

#include "support/errors.hpp"

namespace lockstep {
namespace {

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

void reject_value(std::string_view text, const std::string& wanted) {
  throw InputError("'" + std::string(text) + "' is not " + wanted);
}

double parse_duration(std::string_view text) {
  double seconds = 0;
  for (std::string_view rest = text; !rest.empty();) {
    const std::optional<Quantity> part = take_quantity(rest);
    if (!part || seconds_in(part->unit) == 0) reject_value(text, "a time such as 30s, 10m or 8h");
    seconds += part->amount * seconds_in(part->unit);
  }
  if (seconds <= 0) reject_value(text, "a time above zero");
  return seconds;
}

std::size_t parse_memory(std::string_view text) {
  std::string_view rest = text;
  const std::optional<Quantity> size = take_quantity(rest);
  const double bytes = size && rest.empty() ? size->amount * bytes_in(size->unit) : 0;
  if (bytes < 1 || bytes > 0x1p60) reject_value(text, "a size such as 512M or 2G");
  return static_cast<std::size_t>(bytes);
}

}  // namespace lockstep
