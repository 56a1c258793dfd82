#include "language/write_value.hpp"

#include "language/parser.hpp"
#include "tests/helpers/catch.hpp"

namespace lockstep::testing::writing_values {

TEST_CASE("a value is written whole if it fits its limit, and never passes it", "[printer]") {
  std::string text = "(";
  for (int i = 0; i < 40; ++i) text += std::to_string(i * i) + " (a . \"b\") #t ";
  text += std::string(300, 'x') + " 7)";
  const Program program = parse_program("'" + text);
  const std::string whole = "before " + text;
  for (std::size_t limit = 7; limit < whole.size() + 3; ++limit) {
    std::string out = "before ";
    REQUIRE(write_value(out, program.root().literal, Notation::write, limit) == (limit >= whole.size()));
    REQUIRE(out.size() <= limit);
    REQUIRE(whole.starts_with(out));
    REQUIRE((out == whole) == (limit >= whole.size()));
  }
}

}  // namespace lockstep::testing::writing_values
