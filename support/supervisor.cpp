#include "support/supervisor.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <csignal>
#include <string_view>

namespace lockstep::keeper {
namespace {

constexpr int lifeline = 3;
constexpr int rounds_of_killing = 2000;

[[noreturn]] void leave(const Farewell& farewell) {
  ::send(lifeline, &farewell, sizeof farewell, MSG_NOSIGNAL);
  ::_exit(0);
}

/// Another keeper's socket, left open here, would never be seen to close.
void keep_only(std::array<int, 4> descriptors) {
  for (int& descriptor : descriptors) descriptor = ::fcntl(descriptor, F_DUPFD, lifeline + 1);
  for (int target = 0; target <= lifeline; ++target)
    ::dup2(descriptors[static_cast<std::size_t>(target)], target);
  ::fcntl(lifeline, F_SETFD, FD_CLOEXEC);
  if (::close_range(lifeline + 1, ~0U, 0) == 0) return;
  for (int descriptor = lifeline + 1; descriptor < 65536; ++descriptor) ::close(descriptor);
}

[[noreturn]] void become_command(const Orders& orders) {
  ::setpgid(0, 0);
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  const rlimit no_core_files{0, 0};
  ::setrlimit(RLIMIT_CORE, &no_core_files);
  // If memory runs out, the kernel should pick this process and not Lockstep.
  const int score = ::open("/proc/self/oom_score_adj", O_WRONLY | O_CLOEXEC);
  [[maybe_unused]] const ssize_t written = ::write(score, "1000", 4);
  for (int signal = 1; signal < NSIG; ++signal) std::signal(signal, SIG_DFL);
  sigset_t none;
  ::sigemptyset(&none);
  ::sigprocmask(SIG_SETMASK, &none, nullptr);
  if (::chdir(orders.folder) == 0) ::execv(orders.executable, orders.arguments);
  leave({.start_error = errno});
}

/// Reaps any orphan that has ended, but not the command: its number must stay taken until its group is
/// killed.
bool has_ended(pid_t command) {
  for (;;) {
    siginfo_t ended{};
    if (::waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 || ended.si_pid == 0) return false;
    if (ended.si_pid == command) return true;
    ::waitpid(ended.si_pid, nullptr, 0);
  }
}

/// Whether the command ended before the socket closed.
bool outlive(pid_t command) {
  sigset_t deaths;
  ::sigemptyset(&deaths);
  ::sigaddset(&deaths, SIGCHLD);
  pollfd watched[] = {{lifeline, POLLIN, 0}, {::signalfd(-1, &deaths, SFD_NONBLOCK), POLLIN, 0}};
  while (!has_ended(command)) {
    if (watched[0].revents != 0) return false;
    ::poll(watched, 2, watched[1].fd < 0 ? 10 : -1);
    signalfd_siginfo death{};
    [[maybe_unused]] const ssize_t size = ::read(watched[1].fd, &death, sizeof death);
  }
  return true;
}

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

/// A descendant that left the command's group becomes the keeper's child once its own parent is dead.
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

}  // namespace

void keep(const Orders& orders) {
  // What kills Lockstep by its group or by its name must miss the keeper.
  ::setpgid(0, 0);
  ::prctl(PR_SET_NAME, "adapter-keeper");
  sigset_t all;
  ::sigfillset(&all);
  ::sigprocmask(SIG_SETMASK, &all, nullptr);
  std::signal(SIGCHLD, SIG_DFL);
  ::prctl(PR_SET_CHILD_SUBREAPER, 1);
  keep_only(orders.descriptors);

  const pid_t command = ::_Fork();
  if (command < 0) leave({.start_error = errno});
  if (command == 0) become_command(orders);
  for (int descriptor = 0; descriptor < lifeline; ++descriptor) ::close(descriptor);

  Farewell farewell{.was_still_running = !outlive(command)};
  ::kill(command, SIGKILL);
  ::kill(-command, SIGKILL);
  ::waitpid(command, &farewell.wait_status, 0);
  end_descendants();
  rusage usage{};
  ::getrusage(RUSAGE_CHILDREN, &usage);
  farewell.peak_kibibytes = usage.ru_maxrss;
  leave(farewell);
}

}  // namespace lockstep::keeper
