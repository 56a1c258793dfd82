#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "language/forms.hpp"

// The words that mean something unless a program binds them.

namespace lockstep {

struct Keyword {
  std::string_view word;
  Form form;
  /// How it is written, for errors.
  std::string_view usage;
  OperandCount operands;
  /// Whether its first operand is a level.
  bool takes_level = false;
};

std::span<const Keyword> keywords();

/// Null if there is none.
const Keyword* find_keyword(Name word);

/// The heads of the top-level forms that load Scheme libraries, which are skipped.
bool is_import_word(std::string_view word);

/// If this is a well-known Scheme form or procedure that the language lacks, a message that says so.
std::optional<std::string> why_absent(std::string_view word);

}  // namespace lockstep
