#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "language/parser.hpp"
#include "language/printer.hpp"
#include "support/errors.hpp"

namespace lockstep::testing {

inline std::string reprinted(std::string_view bytes) { return print(parse_program(bytes).root()); }

/// The message of the InputError that `action` throws.
template <class Action>
std::string refusal_by(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

inline std::string refusal_of(std::string_view bytes) {
  return refusal_by([&] { parse_program(bytes, "f"); });
}

inline std::string repeated(std::string_view piece, std::size_t times) {
  std::string text;
  for (; times > 0; --times) text += piece;
  return text;
}

/// A text, and what is to come of it.
struct Example {
  std::string_view text;
  std::string_view outcome;
};

}  // namespace lockstep::testing
