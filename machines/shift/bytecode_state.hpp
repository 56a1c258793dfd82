#pragma once

#include <bit>

#include "machines/environment.hpp"
#include "machines/shift/bytecode_code.hpp"

// The words, the stack and the registers of `bytecode`.

namespace lockstep::bytecode {

/// A pointer or a number, with a tag in its two low bits. The word 0 is the null reset pointer.
enum class Word : std::uintptr_t {};

enum class Tag : std::uint8_t { reset_pointer, return_address, environment, value };

inline constexpr unsigned tag_bits = 2;

constexpr std::uintptr_t bits_of(Word word) { return static_cast<std::uintptr_t>(word); }
constexpr Word tagged(Tag tag, std::uintptr_t bits) { return Word{bits + static_cast<std::uintptr_t>(tag)}; }
constexpr std::uintptr_t untagged(Tag tag, Word word) {
  return bits_of(word) - static_cast<std::uintptr_t>(tag);
}
constexpr Tag tag_of(Word word) { return static_cast<Tag>(bits_of(word) & ((1U << tag_bits) - 1)); }

inline Word word_of(Value value) { return tagged(Tag::value, reinterpret_cast<std::uintptr_t>(value)); }
inline Word word_of(Environment vs) { return tagged(Tag::environment, std::bit_cast<std::uintptr_t>(vs)); }
constexpr Word return_address(Address address) {
  return tagged(Tag::return_address, std::uintptr_t{address} << tag_bits);
}
constexpr Word reset_pointer(std::size_t position) {
  return tagged(Tag::reset_pointer, position << tag_bits);
}

// NOLINTNEXTLINE(performance-no-int-to-ptr): that is what a tagged word is.
inline Value value_in(Word word) { return reinterpret_cast<Value>(untagged(Tag::value, word)); }
inline Environment environment_in(Word word) {
  return std::bit_cast<Environment>(untagged(Tag::environment, word));
}
constexpr Address address_in(Word word) { return static_cast<Address>(bits_of(word) >> tag_bits); }
constexpr std::size_t position_in(Word word) { return bits_of(word) >> tag_bits; }

/// A delimiter is a return address and, above it, the reset pointer to go back to.
inline constexpr std::size_t delimiter_words = 2;

struct Function : Node {
  Address entry;
  Environment environment;
};

struct Continuation : Node {
  Address address;
  /// Bottom first.
  std::span<Word> words;
};

struct State {
  Image image;
  Address pc;
  Word* bottom;
  /// Just past the top word.
  Word* top;
  Word* limit;
  /// The position of the first word of the current stack. A position survives a move to a larger array.
  std::size_t reset;

  std::size_t size() const { return static_cast<std::size_t>(top - bottom); }
  std::span<Word> words() const { return {bottom, top}; }
  void push(Word word) { *top++ = word; }

  /// Whether a return address and a reset pointer lie directly under a current stack that is not empty.
  bool is_delimited() const {
    return reset >= delimiter_words && reset < size() && tag_of(bottom[reset - 1]) == Tag::reset_pointer &&
           tag_of(bottom[reset - 2]) == Tag::return_address;
  }
};

/// The words between the bottom delimiter and the top word.
inline std::size_t depth_of(const State& state) {
  return std::max(state.size(), delimiter_words + 1) - (delimiter_words + 1);
}

void draw_state(Picture& picture, const State& state);

}  // namespace lockstep::bytecode
