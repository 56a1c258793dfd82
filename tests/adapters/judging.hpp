#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "tests/helpers/workspace.hpp"

namespace lockstep::testing {

struct Judged {
  int status;
  nlohmann::json json;
  std::string err;

  const nlohmann::json& finding() const { return json.at("findings").at(0); }
  /// The outside implementation's run in the first finding.
  const nlohmann::json& outside_run() const { return finding().at("runs").back(); }
};

inline Judged judged(const Workspace& workspace, std::vector<std::string> arguments) {
  arguments.insert(arguments.end(), {"--format", "json"});
  const Exit exit = workspace.lockstep(arguments);
  return {exit.status, nlohmann::json::parse(exit.out, nullptr, false), exit.err};
}

inline Judged checked(const Workspace& workspace, const std::string& adapter, int count,
                      const std::vector<std::string>& more = {}) {
  std::vector<std::string> arguments{"check",  "--against", adapter,  "--count", std::to_string(count),
                                     "--seed", "1",         "--jobs", "1"};
  arguments.insert(arguments.end(), more.begin(), more.end());
  return judged(workspace, arguments);
}

/// Writes an adapter file for a server that has these seeded faults, and gives its path.
inline std::string faulty_server(const Workspace& workspace, const std::vector<std::string>& faults,
                                 const std::string& more = "dialects = ['shift']") {
  nlohmann::json command = faults;
  command.insert(command.begin(),
                 std::filesystem::path(command_path()).parent_path() / "bench/bench_faulty_server");
  return workspace.write(
      "faulty.toml", "command = " + command.dump() + "\nmode = 'server'\ntimeout = '10s'\n" + more + "\n");
}

/// Writes an adapter file for stand-in.sh, and gives its path.
inline std::string stand_in(const Workspace& workspace, const std::string& mode, const std::string& behaviour,
                            const std::string& more = "timeout = \"10s\"") {
  const bool is_file = mode == "file";
  return workspace.write("stand-in.toml",
                         "command = ['" + source_path("tests/adapters/stand-in.sh") + "', '" + behaviour +
                             (is_file ? "', '{file}']\ntemplate = '(show {program})'" : "']") + "\nmode = '" +
                             mode + "'\ndialects = ['arith']\n" + more + "\n");
}

}  // namespace lockstep::testing
