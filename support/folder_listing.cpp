#include "support/folder_listing.hpp"

#include <algorithm>
#include <filesystem>

#include "support/errors.hpp"
#include "support/unicode.hpp"

namespace lockstep {

FolderListing list_folder(const std::string& path, std::span<const std::string_view> extensions) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  if (!fs::is_directory(path, ignored)) return {.files = {path}};
  FolderListing listing;
  try {
    const auto options = fs::directory_options::follow_directory_symlink;
    std::vector<fs::path> folders{fs::canonical(path)};
    for (fs::recursive_directory_iterator entry(path, options); entry != fs::end(entry); ++entry) {
      const std::string name = ascii_lower_case(entry->path().filename().string());
      if (name.starts_with('.') || !entry->is_directory(ignored)) {
        entry.disable_recursion_pending();
        const auto ends_name = [&](std::string_view extension) { return name.ends_with(extension); };
        const bool is_wanted = !name.starts_with('.') && entry->is_regular_file(ignored) &&
                               std::ranges::any_of(extensions, ends_name);
        (is_wanted ? listing.files : listing.left_out).push_back(entry->path());
        continue;
      }
      // A link may lead back up the tree.
      folders.resize(static_cast<std::size_t>(entry.depth()) + 1);
      const fs::path folder = fs::canonical(entry->path());
      if (std::ranges::find(folders, folder) != folders.end()) entry.disable_recursion_pending();
      folders.push_back(folder);
    }
  } catch (const fs::filesystem_error& error) {
    throw InputError("cannot read " + (error.path1().empty() ? path : error.path1().string()) + ": " +
                     error.code().message());
  }
  std::ranges::sort(listing.files);
  std::ranges::sort(listing.left_out);
  return listing;
}

}  // namespace lockstep
