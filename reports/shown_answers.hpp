#pragma once

#include <string>
#include <vector>

#include "reports/finding.hpp"

namespace lockstep {

/// The answer of one or more machines, as every form of a report shows it.
struct ShownAnswer {
  /// "expected", "guile gave", "3 machines gave"
  std::string label;
  std::string text;
  /// The machines that gave it, unless the label names them.
  std::string machines;
  bool is_expected = false;
  bool is_wrong = false;
  /// The place in `text` at which it parts from the other side, if that is worth marking.
  std::size_t parts_at = std::string::npos;
};

/// The expected answer comes first: that of most machines, or between equals the reference's. A text longer
/// than `width` keeps the part where the two sides differ.
std::vector<ShownAnswer> shown_answers(const Finding& finding, std::size_t width);

/// Whether the finding blames that machine. Where the answers show which side is wrong, it blames only that.
bool accuses(const Finding& finding, const std::string& machine);

/// What the finding's program does with its continuations. It may be empty.
std::string summary_of(const Finding& finding);

}  // namespace lockstep
