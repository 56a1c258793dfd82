#pragma once

#include <string_view>

#include "lockstep/language/program.hpp"

namespace lockstep {

/// Reads a program from the bytes of a file, in any of the encodings that people bring. Throws an
/// InputError that gives `origin:line:column`, the cause and the line.
Program parse_program(std::string_view bytes, std::string_view origin = "<text>");

}  // namespace lockstep
