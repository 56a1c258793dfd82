#include "support/spelling.hpp"

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include "support/errors.hpp"

namespace lockstep {
namespace {

/// Longer names are compared by their beginnings, which keeps the cost bounded.
constexpr std::size_t longest_compared = 48;

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  a = a.substr(0, longest_compared);
  b = b.substr(0, longest_compared);
  std::vector<std::size_t> before(b.size() + 1);
  std::vector<std::size_t> above(b.size() + 1);
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (std::size_t i = 1; i <= a.size(); ++i) {
    before.swap(above);
    above.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      const bool swapped = i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1];
      if (swapped) row[j] = std::min(row[j], before[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::optional<std::string_view> nearest(std::string_view name, std::span<const std::string_view> candidates) {
  std::optional<std::string_view> best;
  std::size_t fewest = SIZE_MAX;
  for (const std::string_view candidate : candidates) {
    const std::size_t edits = edit_distance(name, candidate);
    if (edits < fewest) {
      fewest = edits;
      best = candidate;
    }
  }
  return best;
}

bool is_near(std::string_view name, std::string_view meant) {
  return edit_distance(name, meant) <= std::max<std::size_t>(1, std::max(name.size(), meant.size()) / 3);
}

void reject_name(std::string_view kind, std::string_view name, std::span<const std::string_view> candidates) {
  std::string message = "unknown " + std::string(kind) + " '" + std::string(name) + "'";
  if (const auto meant = nearest(name, candidates))
    message += "; did you mean '" + std::string(*meant) + "'?";
  throw InputError(message);
}

}  // namespace lockstep
