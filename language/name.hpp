#pragma once

#include <cstdint>
#include <string_view>

namespace lockstep {

/// A variable or a tag. It does not own its text, which lies in an arena or is static.
class Name {
 public:
  constexpr Name() = default;
  constexpr explicit Name(std::string_view text)
      : data_(text.data()), size_(static_cast<std::uint32_t>(text.size())) {
    for (const char byte : text) hash_ = (hash_ ^ static_cast<unsigned char>(byte)) * 16777619U;
  }

  constexpr std::string_view text() const { return {data_, size_}; }
  constexpr std::uint32_t hash() const { return hash_; }

  friend constexpr bool operator==(const Name& a, const Name& b) {
    return a.hash_ == b.hash_ && a.size_ == b.size_ && (a.data_ == b.data_ || a.text() == b.text());
  }

 private:
  const char* data_ = nullptr;
  std::uint32_t size_ = 0;
  std::uint32_t hash_ = 2166136261U;
};

}  // namespace lockstep
