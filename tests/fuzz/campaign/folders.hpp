#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "tests/cli/json_output.hpp"

namespace lockstep::testing {

/// The contents of each file under a folder, by its path from there. Locks and drafts are left out.
inline std::map<std::string, std::string> files_of(const std::string& folder) {
  std::map<std::string, std::string> files;
  if (!std::filesystem::exists(folder)) return files;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(folder)) {
    const std::string name = entry.path().lexically_relative(folder);
    if (entry.is_regular_file() && !name.starts_with("work/")) files[name] = read_file(entry.path());
  }
  return files;
}

/// One that any search soon finds.
inline const char* const easy_fault = "subst/capture-reversed";

}  // namespace lockstep::testing
