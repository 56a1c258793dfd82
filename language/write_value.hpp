#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "language/node.hpp"

namespace lockstep {

/// Scheme's two ways to print: `write` quotes strings and `display` leaves them bare.
enum class Notation : std::uint8_t { write, display };

/// Appends the value. Gives up, and returns false, once `out` would be longer than `limit`.
bool write_value(std::string& out, Value value, Notation notation = Notation::write,
                 std::size_t limit = SIZE_MAX);

/// Appends `text` as a string literal, which stays on one line.
void write_string(std::string& out, std::string_view text);

std::string string_literal(std::string_view text);

}  // namespace lockstep
