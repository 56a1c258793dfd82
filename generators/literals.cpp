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

/// Each as often as it should be drawn. A kind that is not allowed gives way to an integer.
constexpr auto kinds_of_datum = [] {
  using enum DataKind;
  return std::to_array<Data>(
      {{boolean}, {boolean}, {string}, {symbol}, {list}, {list}, {}, {}, {}, {}, {}, {}});
}();

Value draw_nested(Arena& arena, Choices& choices, Data data, unsigned depth) {
  const Data kind = choices.among(kinds_of_datum) & data;
  if (kind.empty()) return draw_integer(arena, choices, data);
  if (kind.has(DataKind::boolean)) return boolean(choices.one_in(2));
  if (kind.has(DataKind::string)) return draw_string(choices);
  if (kind.has(DataKind::symbol)) return draw_symbol(choices);
  if (depth == 0) return draw_integer(arena, choices, data);
  Value list = null_value;
  for (std::uint32_t count = choices.below(4); count > 0; --count)
    list = pair(arena, draw_nested(arena, choices, data, depth - 1), list);
  return list;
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
