#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "language/outcome.hpp"

namespace lockstep {

/// The values that have no written form, and that each implementation prints in its own way.
enum class Unwritable : std::uint8_t { nothing, procedure, prompt, subcontinuation };

/// How Lockstep prints each `Unwritable`, in the order of the enum.
inline constexpr std::array<std::string_view, 4> unwritable_texts = {"#<void>", "#<procedure>", "#<prompt>",
                                                                     "#<subcont>"};

/// Whether the outcome's value or output contains an `Unwritable`.
bool shows_unwritable(const Outcome& outcome);

/// Compares Lockstep's printed text with another implementation's. Data must match exactly, but for how a
/// string escapes its characters. An `Unwritable`
/// matches a learnt spelling, or a token like `#<procedure:f>`, `<fn>` or `#!void` that names no other kind.
class ForeignNotation {
 public:
  /// Notes how the implementation printed a value that is known to be of this kind.
  void learn(Unwritable kind, std::string_view spelling);
  /// Notes that the implementation starts a new line before it prints the value.
  void allow_break_before_value() { breaks_before_value_ = true; }

  bool is_output(std::string_view expected, std::string_view printed) const;
  /// Whether either text could be a prefix of the other.
  bool is_output_so_far(std::string_view expected, std::string_view printed) const;
  /// Void may be printed as nothing at all, and blanks may follow.
  bool is_value(std::string_view expected, std::string_view printed) const;
  bool is_output_then_value(const Outcome& expected, std::string_view printed) const;

  /// The printed text, with Lockstep's own spelling for each `Unwritable` up to where the two part.
  std::string respelt(std::string_view expected, std::string_view printed) const;

 private:
  using Places = std::vector<std::size_t>;

  /// Where in `printed` a match of `expected` can end, if it starts at one of `places`.
  Places after(std::string_view expected, std::string_view printed, Places places) const;
  void add_ends(Unwritable kind, std::string_view printed, std::size_t start, Places& ends) const;
  bool ends_in_value(std::string_view expected, std::string_view printed, const Places& starts) const;

  std::array<std::vector<std::string>, unwritable_texts.size()> spellings_;
  /// Procedures print as their code or their names, and so like data.
  bool prints_code_ = false;
  bool breaks_before_value_ = false;
};

}  // namespace lockstep
