#pragma once

#include <string_view>
#include <vector>

namespace lockstep {

struct ShippedFile {
  std::string_view name;
  std::string_view text;
};

/// The files of the folder adapters/shipped/, which the build puts into the library.
std::vector<ShippedFile> shipped_files();

}  // namespace lockstep
