#include "lockstep/language/printer.hpp"

#include <filesystem>

#include <catch2/catch.hpp>

#include "lockstep/language/case_file.hpp"
#include "lockstep/language/parser.hpp"

using namespace lockstep;

TEST_CASE("every case in the corpus loads, and prints back to itself", "[printer]") {
  std::size_t count = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(LOCKSTEP_SOURCE_DIR "/corpus")) {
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
