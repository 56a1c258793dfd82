#include "support/files.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "support/errors.hpp"
#include "support/interruption.hpp"
#include "support/terminal_text.hpp"

namespace lockstep {
namespace {

namespace fs = std::filesystem;

/// Gives errno, or 0.
int overwrite(const std::string& path, std::string_view contents) {
  const int file = ::open(path.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
  if (file < 0) return errno;
  int failure = write_all(file, contents);
  // A pipe or a terminal cannot be synchronised, and need not be.
  if (failure == 0 && ::fsync(file) != 0 && errno != EINVAL) failure = errno;
  if (::close(file) != 0 && failure == 0) failure = errno;
  return failure;
}

int replace(const fs::path& path, std::string_view contents) {
  const fs::path draft = path.parent_path() / (".draft-" + std::to_string(::gettid()));
  int failure = overwrite(draft, contents);
  if (failure == 0 && ::rename(draft.c_str(), path.c_str()) != 0) failure = errno;
  if (failure != 0) ::unlink(draft.c_str());
  return failure;
}

[[noreturn]] void cannot_read_file(const std::string& path) {
  if (errno == EINTR) throw Interrupted();
  const std::string cause = std::generic_category().message(errno);
  throw InputError(printable("cannot read '" + path + "': " + cause));
}

}  // namespace

int write_all(int file, std::string_view contents) {
  int failure = 0;
  while (failure == 0 && !contents.empty()) {
    const ssize_t written = ::write(file, contents.data(), contents.size());
    if (written >= 0) contents.remove_prefix(static_cast<std::size_t>(written));
    if (written < 0 && errno != EINTR) failure = errno;
  }
  return failure;
}

std::string read_bytes(const std::string& path, std::size_t most) {
  const bool is_standard_input = path == "-";
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(
      is_standard_input ? nullptr : std::fopen(path.c_str(), "rb"), std::fclose);
  std::FILE* const file = is_standard_input ? stdin : opened.get();
  if (file == nullptr) cannot_read_file(path);
  std::string bytes;
  std::array<char, 1U << 14U> block{};
  while (bytes.size() <= most && std::feof(file) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file));
    if (std::ferror(file) != 0) cannot_read_file(path);
  }
  return bytes;
}

void write_file(const std::string& path, std::string_view contents) {
  std::error_code error;
  const fs::file_status status = fs::symlink_status(path, error);
  // Renaming over a link or a device, such as /dev/stdout, would replace the thing itself.
  const bool is_special = fs::exists(status) && !fs::is_regular_file(status);
  error.clear();
  if (fs::path(path).has_parent_path()) fs::create_directories(fs::path(path).parent_path(), error);
  if (!error)
    error.assign(is_special ? overwrite(path, contents) : replace(path, contents), std::generic_category());
  if (error) throw JobError("cannot write " + path + ": " + error.message());
}

}  // namespace lockstep
