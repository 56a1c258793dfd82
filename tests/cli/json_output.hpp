#pragma once

#include <nlohmann/json.hpp>

#include "tests/helpers/catch.hpp"
#include "tests/helpers/workspace.hpp"

namespace lockstep::testing {

/// Runs a command with `--format json`, and requires this exit status and one object of format 1.
inline nlohmann::json json_from(const Workspace& workspace, std::vector<std::string> arguments, int status) {
  arguments.insert(arguments.end(), {"--format", "json"});
  const Exit exit = workspace.lockstep(arguments);
  INFO(exit.err);
  REQUIRE(exit.status == status);
  nlohmann::json result = nlohmann::json::parse(exit.out);
  REQUIRE(result.at("format") == 1);
  return result;
}

inline void check_fields(const nlohmann::json& object, std::initializer_list<const char*> fields) {
  for (const char* field : fields) {
    INFO(field);
    CHECK(object.contains(field));
  }
}

}  // namespace lockstep::testing
