#pragma once

#include <string>

#include "language/term.hpp"

// Whole terms as text. A `Picture` shows the same notation, cut to the size of a screen.

namespace lockstep {

/// Broken into lines, with a newline at the end.
std::string core_text(Term term, std::size_t width = 100);

/// A constant that a program can contain.
std::string constant_text(Value constant);

}  // namespace lockstep
