#pragma once

#include <string_view>

#include "language/program.hpp"

// A variable that hides a keyword or a builtin is renamed: `list` becomes `my-list`, or `my-list-2` if the
// text has that name already.

namespace lockstep {

/// Reads a program from the bytes of a file, in any of the encodings that people bring. Throws an
/// InputError that gives `origin:line:column`, the cause and the line.
Program parse_program(std::string_view bytes, std::string_view origin = "<text>");

}  // namespace lockstep
