#include "support/descendants.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <charconv>
#include <csignal>
#include <string_view>

namespace lockstep {
namespace {

constexpr int rounds_of_killing = 2000;

pid_t number_in(std::string_view text) {
  pid_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return number;
}

pid_t parent_of(int proc, const char* process) {
  const int folder = ::openat(proc, process, O_RDONLY | O_DIRECTORY);
  const int file = ::openat(folder, "stat", O_RDONLY);
  char buffer[256];
  const ssize_t size = ::read(file, buffer, sizeof buffer);
  ::close(file);
  ::close(folder);
  // pid (name) state parent …
  const std::string_view stat(buffer, size > 0 ? static_cast<std::size_t>(size) : 0);
  const std::size_t name_end = stat.rfind(')');
  return name_end != std::string_view::npos && name_end + 4 < stat.size()
             ? number_in(stat.substr(name_end + 4))
             : 0;
}

/// A deeper descendant becomes our child once its own parent is dead, and so the next round finds it.
void kill_children() {
  const int proc = ::open("/proc", O_RDONLY | O_DIRECTORY);
  alignas(dirent64) char entries[8192];
  for (ssize_t size = 0; (size = ::getdents64(proc, entries, sizeof entries)) > 0;) {
    for (ssize_t at = 0; at < size;) {
      const auto* const entry = reinterpret_cast<const dirent64*>(entries + at);
      const pid_t process = number_in(entry->d_name);
      if (process > 0 && parent_of(proc, entry->d_name) == ::getpid()) ::kill(process, SIGKILL);
      at += entry->d_reclen;
    }
  }
  ::close(proc);
}

}  // namespace

void end_descendants() {
  for (int round = 0; round < rounds_of_killing;) {
    const pid_t reaped = ::waitpid(-1, nullptr, WNOHANG);
    if (reaped < 0) return;
    if (reaped > 0) continue;
    kill_children();
    ::poll(nullptr, 0, 1);
    ++round;
  }
}

}  // namespace lockstep
