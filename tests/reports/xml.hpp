#pragma once

#include <map>

#include <nlohmann/json.hpp>

#include "tests/helpers/catch.hpp"
#include "tests/helpers/workspace.hpp"

namespace lockstep::testing {

/// Each element as its attributes, with "tag", "text" and "children". Python's parser reads it: unlike the
/// library that wrote it, that one refuses whatever XML forbids.
inline nlohmann::json parse_xml(std::string_view xml) {
  // The system's Python starts much sooner than one behind a version manager.
  const Exit exit = Workspace().shell(R"(PATH=/usr/bin:$PATH python3 -c '
import json, sys, xml.etree.ElementTree as tree
def plain(node): return dict(node.attrib, tag=node.tag, text=node.text or "", children=[plain(each) for each in node])
print(json.dumps(plain(tree.parse(sys.stdin.buffer).getroot())))')",
                                      xml);
  INFO(exit.err);
  REQUIRE(exit.status == 0);
  return nlohmann::json::parse(exit.out);
}

/// The test cases of a JUnit file by name, each as its one child or else null, once the totals are checked.
inline nlohmann::json junit_cases(std::string_view xml) {
  const nlohmann::json root = parse_xml(xml);
  REQUIRE(root.at("tag") == "testsuites");
  const nlohmann::json& suite = root.at("children").at(0);
  nlohmann::json cases = nlohmann::json::object();
  std::map<std::string, int> counts;
  for (const nlohmann::json& test : suite.at("children")) {
    if (test.at("tag") != "testcase") continue;
    CHECK(test.at("classname") == suite.at("name"));
    const nlohmann::json& children = test.at("children");
    REQUIRE(children.size() <= 1);
    cases[test.at("name").get<std::string>()] = children.empty() ? nlohmann::json() : children[0];
    if (!children.empty()) ++counts[children[0].at("tag")];
  }
  CHECK(suite.at("tests") == std::to_string(cases.size()));
  CHECK(suite.at("failures") == std::to_string(counts["failure"]));
  CHECK(suite.at("errors") == std::to_string(counts["error"]));
  CHECK(suite.at("skipped") == std::to_string(counts["skipped"]));
  return cases;
}

}  // namespace lockstep::testing
