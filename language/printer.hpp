#pragma once

#include <cstddef>
#include <string>

#include "language/syntax.hpp"

// Both give text that parses back to an equal tree.

namespace lockstep {

/// The whole program on one line.
std::string print(const Expr& program);

/// Broken into lines and indented as Scheme is, with no newline at the end.
std::string pretty_print(const Expr& program, std::size_t width = 80);

}  // namespace lockstep
