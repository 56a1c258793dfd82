#include "generators/literals.hpp"

#include <array>

#include "language/value.hpp"

namespace lockstep {
namespace {

template <std::size_t count>
constexpr std::array<Text, count> texts(Kind kind, const std::string_view (&words)[count]) {
  return [&]<std::size_t... index>(std::index_sequence<index...>) {
    return std::array{Text{Node{kind}, words[index]}...};
  }(std::make_index_sequence<count>{});
}

constexpr auto strings = texts(Kind::string, {"a", "b", "c", "d", "e", "f", "g", "h", "no", "go ", "", "-"});
constexpr auto symbols = texts(Kind::symbol, {"a", "b", "c", "d", "e", "f", "g", "h"});

Value draw_nested(Arena& arena, Choices& choices, Data data, unsigned depth) {
  switch (choices.below(12)) {
    case 0:
    case 1:
      if (data.has(DataKind::boolean)) return boolean(choices.one_in(2));
      break;
    case 2:
      if (data.has(DataKind::string)) return draw_string(choices);
      break;
    case 3:
      if (data.has(DataKind::symbol)) return draw_symbol(choices);
      break;
    case 4:
    case 5:
      if (data.has(DataKind::list) && depth > 0) {
        Value list = null_value;
        for (std::uint32_t count = choices.below(4); count > 0; --count) {
          list = pair(arena, draw_nested(arena, choices, data, depth - 1), list);
        }
        return list;
      }
      break;
    default: break;
  }
  return draw_integer(arena, choices, data);
}

}  // namespace

Value draw_integer(Arena& arena, Choices& choices, Data data) {
  const std::int64_t roll = choices.below(128);
  if (roll < 110) return integer(arena, roll % 10);
  if (roll < 127 || !data.has(DataKind::large_integer)) {
    return integer(arena, std::int64_t{choices.below(120)} - 20);
  }
  const std::int64_t edge = INT64_MAX >> choices.among({0, 1, 2, 3, 10, 31, 32, 33});
  return integer(arena, choices.one_in(2) ? edge : -edge - 1);
}

Value draw_string(Choices& choices) { return &strings[choices.below(strings.size())]; }

Value draw_symbol(Choices& choices) { return &symbols[choices.below(symbols.size())]; }

Value draw_datum(Arena& arena, Choices& choices, Data data) { return draw_nested(arena, choices, data, 2); }

}  // namespace lockstep
