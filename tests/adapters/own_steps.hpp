#pragma once

#include <string>
#include <vector>

#include "tests/helpers/catch.hpp"
#include "tests/helpers/workspace.hpp"

namespace lockstep::testing::own_steps {

/// A piece of the example's machine, and what is put in its place.
struct Change {
  std::string from;
  std::string to;
};

inline const Change mend{"[], [*beyond, []])", "[], beyond)"};
inline const std::string by_reductions = "steps = \"reductions\"\n";
inline const std::string by_meaning = "steps = \"meaning\"\n";

/// Writes the example's machine, so changed, and gives an adapter file with these further lines.
inline std::string machine_with(const Workspace& workspace, const std::vector<Change>& changes,
                                const std::string& lines = by_reductions) {
  std::string machine = read_file(source_path("examples/own-steps/cek.py"));
  for (const auto& [from, to] : changes) {
    INFO(from);
    REQUIRE(machine.find(from) != std::string::npos);
    machine.replace(machine.find(from), from.size(), to);
  }
  workspace.write("cek.py", machine);
  return workspace.write("mine.toml", read_file(source_path("examples/own-steps/adapter.toml")) + lines);
}

}  // namespace lockstep::testing::own_steps
