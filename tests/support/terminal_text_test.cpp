#include "support/terminal_text.hpp"

#include "support/unicode.hpp"
#include "tests/helpers/catch.hpp"

using namespace lockstep;
using namespace std::literals;

TEST_CASE("printable escapes what a terminal would obey", "[terminal_text]") {
  CHECK(printable("λ 継\\n\n") == "λ 継\\n\n");
  CHECK(printable("\t\r\0\x1B[2J\x7F"sv) == R"(\t\r\x00\x1B[2J\x7F)");
  CHECK(printable("\u009B\u202Ea\u202C") == R"(\u009B\u202Ea\u202C)");
  // A stray byte, an overlong form, a surrogate, a code past the last, and a sequence cut short.
  CHECK(printable("\xFF \xC0\x80 \xED\xA0\x80 \xF4\x90\x80\x80 \xE2\x82") ==
        R"(\xFF \xC0\x80 \xED\xA0\x80 \xF4\x90\x80\x80 \xE2\x82)");
}

TEST_CASE("a shell word is quoted only when it needs to be", "[terminal_text]") {
  CHECK(shell_word("out/a-1.scm") == "out/a-1.scm");
  CHECK(shell_word("") == "''");
  CHECK(shell_word("~env") == "'~env'");
  CHECK(shell_word("$(a) *") == "'$(a) *'");
  CHECK(shell_word("it's") == R"('it'\''s')");
}

TEST_CASE("display width counts columns", "[terminal_text]") {
  CHECK(display_width("(λ x)") == 5);
  CHECK(display_width("継続😀") == 6);
  CHECK(display_width("e\u0301\u200B") == 1);
}

TEST_CASE("UTF-8 of every length is read as it was written", "[terminal_text]") {
  for (const char32_t code :
       {U'\x7F', U'\x80', U'\u07FF', U'\u0800', U'\uFFFD', U'\U00010000', U'\U0010FFFF'}) {
    std::string text;
    append_utf8(text, code);
    CHECK(std::uint32_t{first_character(text).code} == std::uint32_t{code});
    CHECK(first_character(text).size == text.size());
  }
}
