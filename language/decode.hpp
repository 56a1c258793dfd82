#pragma once

#include <string>
#include <string_view>

namespace lockstep {

struct Decoded {
  /// UTF-8 with no byte-order mark, in which every line ends in LF.
  std::string text;
  /// Empty, or why the bytes are not text. `text` then stops where the trouble is.
  std::string trouble;
};

/// Reads UTF-8, UTF-16 or UTF-32, with a byte-order mark or without, and failing those Windows-1252.
Decoded decode(std::string_view bytes);

}  // namespace lockstep
