#include "cli/report_file.hpp"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>

#include "support/errors.hpp"
#include "support/files.hpp"

namespace lockstep::cli {
namespace {

/// The errno with which `write_file` would fail on this path, or 0. The check leaves no file behind, and does
/// not touch an existing report.
int obstacle_to_writing(const std::filesystem::path& path) {
  namespace fs = std::filesystem;
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (fs::is_directory(status) || !path.has_filename()) return EISDIR;
  if (error && error != std::errc::no_such_file_or_directory) return error.value();
  // A device, or the file behind a link, is written in place.
  if (fs::exists(status) && !fs::is_regular_file(fs::symlink_status(path, error)))
    return ::access(path.c_str(), W_OK) == 0 ? 0 : errno;

  fs::path folder = fs::absolute(path, error).parent_path();
  while (!fs::exists(folder, error) && folder.has_relative_path()) folder = folder.parent_path();
  // Permissions alone do not tell: root has them all, even where no file can be made.
  std::string trial = folder / ".draft-XXXXXX";
  const int file = ::mkstemp(trial.data());
  if (file < 0) return errno;
  ::close(file);
  ::unlink(trial.c_str());
  return 0;
}

}  // namespace

Flag report_file_flag(std::string name, std::string help, std::optional<std::string>& path) {
  return {std::move(name), "FILE", std::move(help), [&path](const std::string& text) {
            if (text.empty() || text == "-") throw InputError("expected the name of a file");
            if (const int obstacle = obstacle_to_writing(text)) {
              replace_stale_report(text, "");
              throw JobError("cannot write " + text + ": " + std::generic_category().message(obstacle));
            }
            path = text;
          }};
}

void replace_stale_report(const std::string& path, std::string_view contents) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  // /dev/stdout may lead to a regular file, which is then no report of ours.
  const bool is_stream =
      path.starts_with("/dev/std") || path.starts_with("/dev/fd/") || path.starts_with("/proc/");
  if (is_stream || (fs::exists(path, ignored) && !fs::is_regular_file(path, ignored))) return;
  try {
    write_file(path, contents);
  } catch (const JobError&) {
    fs::resize_file(path, 0, ignored);
  }
}

}  // namespace lockstep::cli
