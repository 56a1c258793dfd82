#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace lockstep {

/// Valid UTF-8 that a terminal shows and does not obey. Newlines stay. Other control characters, bidi
/// controls and invalid bytes become `\t`, `\r`, `\x1B` or `\u202E`. A second pass changes nothing.
std::string printable(std::string_view text);

/// One argument for a POSIX shell, in quotes only if it needs them.
std::string shell_word(std::string_view text);

/// The columns that one printable line takes, whatever the locale: two for East Asian characters and
/// emoji, none for combining marks.
std::size_t display_width(std::string_view text);

}  // namespace lockstep
