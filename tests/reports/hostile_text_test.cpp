#include "reports/html.hpp"
#include "reports/json.hpp"
#include "reports/junit.hpp"
#include "reports/text.hpp"
#include "support/terminal_text.hpp"
#include "tests/helpers/skip.hpp"
#include "tests/reports/hostile.hpp"
#include "tests/reports/xml.hpp"

namespace lockstep::testing {

using Catch::Contains;

TEST_CASE("Hostile text stays text on the terminal", "[reports]") {
  const std::string text = to_text(hostile_sample().report);
  CHECK(printable(text) == text);
  CHECK_THAT(text, Contains(hostile_start) && Contains(hostile_end));
}

TEST_CASE("Hostile text stays text in XML", "[reports]") {
  if (testing::skips_without({"python3"})) return;
  const std::string xml = to_junit(hostile_sample().report);
  CHECK(printable(xml) == xml);
  const auto cases = junit_cases(xml);
  CHECK(cases.size() == 6);
  for (const auto& [name, detail] : cases.items()) {
    if (detail.is_null()) continue;
    CHECK_THAT(detail.at("text"), Contains(hostile_start) && Contains(hostile_end));
    CHECK_THAT(detail.at("message"), Contains(hostile_start));
  }
}

TEST_CASE("Hostile text stays text in JSON", "[reports]") {
  const std::string json = to_json(hostile_sample().report);
  CHECK(printable(json) == json);
  const std::string file = nlohmann::json::parse(json).at("cases").at(0).at("file");
  const std::size_t valid = hostile.find('\xFF');
  CHECK(file.substr(0, valid) == hostile.substr(0, valid));
  CHECK(file.ends_with(std::string("\uFFFD") + '\0' + "end"));
}

TEST_CASE("Hostile text adds no markup to a page", "[reports]") {
  const auto [plan, report] = hostile_sample();
  const std::string page = to_html(report, &plan);
  CHECK(printable(page) == page);
  CHECK(occurrences(page, "</script>") == 1);
  CHECK(occurrences(page, "<img") + occurrences(page, "<!--") == 0);
}

}  // namespace lockstep::testing
