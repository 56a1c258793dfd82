#pragma once

#include <string>

#include "language/syntax_builder.hpp"

// Names and strings, spelt so that every Scheme reads them alike.

namespace lockstep {

/// Renames each variable and tag that some reader would take for a keyword (`k:`), a number or another name
/// (`X` for `x`). The result is only for printing if `spells_call_cc_out`.
const Expr* with_portable_names(const Syntax& syntax, const Expr& program, bool spells_call_cc_out);

/// Leaves only the escapes \" \\ \n \r and \t in a printed program. Readers disagree on the others, even on
/// the standard \x1b;, but all take a character that stands for itself.
std::string with_portable_strings(std::string_view printed);

}  // namespace lockstep
