#pragma once

#include <cstdint>
#include <string_view>

namespace lockstep {

/// FNV-1a. Stored files are named after it, so it must never change.
constexpr std::uint64_t hash_of(std::string_view bytes) {
  std::uint64_t hash = 0xCBF29CE484222325U;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3U;
  return hash;
}

}  // namespace lockstep
