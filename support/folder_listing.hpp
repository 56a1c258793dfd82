#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lockstep {

/// What lies under a folder, at any depth. Both lists are sorted.
struct FolderListing {
  /// The regular files with a wanted extension.
  std::vector<std::string> files;
  /// All else but folders. A hidden file or folder, such as an editor's lock, is here whatever its extension.
  std::vector<std::string> left_out;
};

/// If `path` is no folder, it is itself the one file. Throws InputError if it cannot be read.
FolderListing list_folder(const std::string& path, std::span<const std::string_view> extensions);

inline std::vector<std::string> files_under(const std::string& path, std::string_view extension) {
  return list_folder(path, {&extension, 1}).files;
}

}  // namespace lockstep
