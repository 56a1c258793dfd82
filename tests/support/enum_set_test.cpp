#include "support/enum_set.hpp"

#include "tests/helpers/catch.hpp"

namespace lockstep::testing::enum_sets {
namespace {

enum class Digits : std::uint8_t { d0, d1, d22 };

// clang-format off
enum class Wide : std::uint8_t {
  a0, a1, a2, a3, a4, a5, a6, a7, a8, a9,
  b0, b1, b2, b3, b4, b5, b6, b7, b8, b9,
  c0, c1, c2, c3, c4, c5, c6, c7, c8, c9,
  d0, d1, d2, d3, d4, d5, d6, d7, d8, d9,
  e0, e1, e2, e3, e4, e5, e6, e7, e8, e9,
  f0, f1, f2, f3, f4, f5, f6, f7, f8, f9,
  g0, g1, g2, g3, g4, g5, g6, g7, g8, g9,
};
// clang-format on

}  // namespace

TEST_CASE("an enum's size is counted, even where its names end in digits", "[enums]") {
  CHECK(enum_size<Digits> == 3);
  CHECK(enum_size<Wide> == 70);
}

TEST_CASE("a set holds members beyond the first 64", "[enums]") {
  const EnumSet<Wide> some = {Wide::a1, Wide::g3, Wide::g4, Wide::g9};
  CHECK(some.size() == 4);
  CHECK(some[1] == Wide::g3);
  CHECK(some[3] == Wide::g9);
  CHECK(some.has(Wide::g4));
  CHECK_FALSE(some.has(Wide::a0));
  CHECK((EnumSet<Wide>::all() - some).size() == 66);
  CHECK(EnumSet<Wide>::from_bits([] { return UINT64_MAX; }) == EnumSet<Wide>::all());
}

}  // namespace lockstep::testing::enum_sets
