#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace lockstep {

/// 1,234,567
std::string with_commas(std::uint64_t number);

/// "1 program", "2,000 programs"
std::string count_of(std::uint64_t number, std::string_view noun);

/// At most `width` characters, the last of them … if that cuts it short.
std::string shortened(std::string_view text, std::size_t width);

/// The bytes in the UTF-8 character that starts the text.
std::size_t first_character_size(std::string_view text);

}  // namespace lockstep
