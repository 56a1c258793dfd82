#include "language/case_file.hpp"

#include <filesystem>

#include "language/limits.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/workspace.hpp"
#include "tests/language/parsing.hpp"

using namespace lockstep;
using namespace lockstep::testing;
using namespace std::literals;
using Catch::Contains;
using Catch::StartsWith;

namespace {

/// The expectation as `result|output`, with a dash for what is not set.
std::string header_of(std::string_view text) {
  const Expectation expectation = parse_case(text, "f").expectation;
  return expectation.result.value_or("-") + "|" + expectation.output.value_or("-");
}

std::string case_refusal(std::string_view text) {
  return refusal_by([&] { parse_case(text, "f"); });
}

}  // namespace

TEST_CASE("header lines are read however they are typed", "[case_file]") {
  for (const auto& [text, header] : std::initializer_list<Example>{
           {"1", "-|-"},
           {";; expect: 25\n1", "25|"},
           {";; output: \"a\\n\"\n1", "-|a\n"},
           {";; output: \"a ; b\" ; why\n;; expect: error\n1", "error|a ; b"},
           {";expect:25\n1", "25|"},
           {"\n  ;;;;\tEXPECT :  25 \t\r\n1", "25|"},
           {"\uFEFF;;\u00A0Expect:\u00A025\u200B\u00A0\r1", "25|"},
           {";; expect: 25\xA0\n;; output: \"\xE9\"\n1", "25|é"},
           {"#lang racket\n; about\n#| more |#\n(require racket/control)\n;; expect: 25\n1", "25|"},
           {"#lang racket ;; expect: 25\n1", "25|"},
           {";; expect: ( 1  \"a  b\"\t( ) #<void>  .  #true )\n1", "(1 \"a  b\" () #<void> . #t)|"},
       }) {
    CHECK(header_of(text) == header);
  }
}

TEST_CASE("a header that would check nothing is an error", "[case_file]") {
  for (const auto& [text, start] : std::initializer_list<Example>{
           {";; expect: 1\n;; expect: 1\n1", "f:2:1: repeated ';; expect:' line"},
           {";; output: \"\"\n;; output: \"a\"\n1", "f:2:1: repeated ';; output:' line"},
           {";; expect:  \n1", "f:1:13: ';; expect:' takes one printed value"},
           {";; expect: 1 2\n1", "f:1:14: ';; expect:' takes one printed value"},
           {";; expect: (1\n;; 2)\n1", "f:1:12: unbalanced bracket"},
           {";; expect: 1.0\n1", "f:1:12: '1.0' is a floating-point number"},
           {";; expect: '(1)\n1", "f:1:12: a printed value has no quote in front"},
           {";; output: ab\n1", "f:1:12: ';; output:' takes one string"},
           {";; output:\n1", "f:1:11: ';; output:' takes one string"},
           {";; output: \"a\" \"b\"\n1", "f:1:16: ';; output:' takes one string"},
           {";; output: \"a\n\"b\"", "f:1:12: unterminated string"},
           {";; output: \"a\n1", "f:1:12: unterminated string"},
           {"1\n;; expect: 1", "f:2:1: ';; expect:' must come before the program"},
           {"(+ 1\n   ;; output: \"a\"\n)", "f:2:4: ';; output:' must come before the program"},
           {"1\n;; expected: 1", "f:2:1: this line would check nothing"},
           {";; expect: 1\n", "f:1:1: the program is empty"},
       }) {
    CHECK_THAT(case_refusal(text), StartsWith(std::string(start)));
  }
  for (const std::string line : {"expected: 25", "Expected: done", "expected:", "expects: (1 2)", "exepct: 1",
                                 "expct: #t", "expect 25", "expect error", "expect = a", "expected value: 1",
                                 "expected: (1 2", "expected: 25 (five squared)"}) {
    CHECK_THAT(case_refusal(";; " + line + "\n1"),
               StartsWith("f:1:1: ") && Contains("did you mean ';; expect:'?"));
  }
  for (const std::string line :
       {"ouput: \"a\"", "outputs: \"a\"", "output \"a\"", "Expected output: \"a\""}) {
    CHECK_THAT(case_refusal(";; " + line + "\n1"), Contains("did you mean ';; output:'?"));
  }
}

TEST_CASE("prose is never taken for a header", "[case_file]") {
  for (const std::string line :
       {"We expect: 25", "expect trouble", "Expect k to run twice.", "Expected: the handler runs first",
        "Expected: 3 calls of k", "Expected: it doesn't (yet", "expects 2 arguments", "except: 0",
        "effect: none", "export: f", "input: 3", "expert: Danvy", "output is ignored", "output.",
        "Outputs: nothing.", "expect", ""}) {
    CHECK(header_of(";; " + line + "\n1") == "-|-");
  }
  for (const char* text : {"1\n;; Output: a list\n2", "1\n;; expects: number\n2", "1 ; expect: 2",
                           "\"\n;; expect: 2\n\"", "#|\n;; expect: 2\n|# 1", "#;(\n;; expect: 2\n) 1"}) {
    CHECK(header_of(text) == "-|-");
  }
}

TEST_CASE("a case prints with its header on top", "[case_file]") {
  const Program program = parse_program("(define a 1) a");
  const std::vector<std::string> remarks{"found by check", "two\n\nlines"};
  CHECK(print_case({program, {"1", "a\n"}}, remarks) ==
        ";; expect: 1\n;; output: \"a\\n\"\n;; found by check\n;; two\n;;\n;; lines\n(define a 1)\na\n");
  CHECK(print_case({program, {"1", ""}}) == ";; expect: 1\n(define a 1)\na\n");
  CHECK(header_of(print_case({program, {std::nullopt, ""}})) == "-|");
  const std::string deep = repeated("(", 2 * max_nesting) + repeated(")", 2 * max_nesting);
  CHECK(header_of(print_case({program, {deep, "\0\r\x1A"s}})) == deep + "|\0\r\x1A"s);
}

TEST_CASE("remarks stay comments whatever is in them", "[case_file]") {
  const Program program = parse_program("\"é\"");
  for (const std::string& remark :
       {"expect: 2"s, "\u00A0 OUTPUT : x"s, "expected 2"s, "a\nexpect: 2\n(car 1)"s, "a\r(car 1)"s,
        "; expect: 2"s, "\xFF\0\x1A"s, "#| \""s, ""s}) {
    const std::string text = print_case({program, {}}, std::span(&remark, 1));
    CHECK(header_of(text) == "-|-");
    CHECK(parse_case(text, "f").program.root() == program.root());
  }
}

TEST_CASE("a file that cannot be read, or has no end, is refused", "[case_file]") {
  const auto refusal = [](const std::string& path) { return refusal_by([&] { load_case(path); }); };
  CHECK_THAT(refusal(lockstep::testing::source_path("no\x1Bsuch.scm")),
             Contains("no\\x1Bsuch.scm': No such file"));
  CHECK_THAT(refusal(lockstep::testing::source_path("corpus")), Contains("corpus': Is a directory"));
  CHECK(refusal("/dev/zero") == "/dev/zero:1:1: the text is longer than the limit of 16 MiB");
}

TEST_CASE("every case in the corpus loads, and prints back to itself", "[case_file]") {
  std::size_t count = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(lockstep::testing::source_path("corpus"))) {
    if (entry.path().extension() != ".scm") continue;
    INFO(entry.path());
    const Case loaded = load_case(entry.path());
    const Case again = parse_case(print_case(loaded), "printed");
    CHECK(loaded.expectation.result);
    CHECK(again.expectation.result == loaded.expectation.result);
    CHECK(again.expectation.output == loaded.expectation.output);
    CHECK(again.program.root() == loaded.program.root());
    CHECK(parse_program(print(loaded.program.root())).root() == loaded.program.root());
    ++count;
  }
  CHECK(count >= 50);
}
