#include "support/supervisor.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <span>

#include "support/descendants.hpp"
#include "support/pipe.hpp"

namespace lockstep {
namespace {

/// The process between Lockstep and the child. Lockstep may have threads when it forks, so all of this makes
/// system calls only, and allocates nothing.
class Watcher {
 public:
  /// The last descriptor is the watcher's end of the socket.
  Watcher(Supervisor::Role role, std::span<int> descriptors)
      : role_(role), descriptors_(descriptors), lifeline_(static_cast<int>(descriptors.size()) - 1) {}

  [[noreturn]] void run(const std::function<void()>& work) const {
    // A signal sent to Lockstep by process group or by name must not kill this process too.
    ::setpgid(0, 0);
    ::prctl(PR_SET_NAME, "child-watcher");
    sigset_t all;
    ::sigfillset(&all);
    ::sigprocmask(SIG_SETMASK, &all, nullptr);
    std::signal(SIGCHLD, SIG_DFL);
    ::prctl(PR_SET_CHILD_SUBREAPER, 1);
    renumber_descriptors();

    const pid_t child = ::_Fork();
    if (child < 0) report({.start_error = errno});
    if (child == 0) {
      prepare_child();
      work();
      report({.start_error = errno});
    }
    for (int descriptor = 0; descriptor < lifeline_; ++descriptor) ::close(descriptor);

    Supervisor::ChildEnd end{.was_stopped = !await_end_of(child)};
    ::kill(child, SIGKILL);
    if (role_ == Supervisor::Role::outsider) ::kill(-child, SIGKILL);
    ::waitpid(child, &end.wait_status, 0);
    end_descendants();
    rusage usage{};
    ::getrusage(RUSAGE_CHILDREN, &usage);
    end.peak_kibibytes = usage.ru_maxrss;
    report(end);
  }

 private:
  [[noreturn]] void report(const Supervisor::ChildEnd& end) const {
    ::send(lifeline_, &end, sizeof end, MSG_NOSIGNAL);
    ::_exit(0);
  }

  /// Renumbers the descriptors from 0 and closes all others: another child's socket, left open here, would
  /// never be seen to close.
  void renumber_descriptors() const {
    const int first_free = lifeline_ + 1;
    for (int& descriptor : descriptors_) descriptor = ::fcntl(descriptor, F_DUPFD, first_free);
    for (int number = 0; const int descriptor : descriptors_) ::dup2(descriptor, number++);
    ::fcntl(lifeline_, F_SETFD, FD_CLOEXEC);
    if (::close_range(static_cast<unsigned>(first_free), ~0U, 0) == 0) return;
    for (int descriptor = first_free; descriptor < 65536; ++descriptor) ::close(descriptor);
  }

  void prepare_child() const {
    ::prctl(PR_SET_PDEATHSIG, SIGKILL);
    const rlimit no_core_files{0, 0};
    ::setrlimit(RLIMIT_CORE, &no_core_files);
    // If memory runs out, the kernel should pick this process and not Lockstep.
    const int score = ::open("/proc/self/oom_score_adj", O_WRONLY);
    [[maybe_unused]] const ssize_t written = ::write(score, "1000", 4);
    ::close(score);

    sigset_t blocked;
    ::sigemptyset(&blocked);
    if (role_ == Supervisor::Role::outsider) {
      ::setpgid(0, 0);
      for (int signal = 1; signal < NSIG; ++signal) std::signal(signal, SIG_DFL);
    } else {
      ::setpgid(0, lockstep_group_);
      // Unlike ignoring a signal, blocking it survives the handlers that libFuzzer installs.
      for (const int signal : {SIGINT, SIGTERM}) ::sigaddset(&blocked, signal);
    }
    ::sigprocmask(SIG_SETMASK, &blocked, nullptr);
  }

  /// Reaps any orphan that has ended, but not the child: its number must stay taken until its group is
  /// killed.
  static bool has_ended(pid_t child) {
    for (;;) {
      siginfo_t ended{};
      if (::waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 || ended.si_pid == 0) return false;
      if (ended.si_pid == child) return true;
      ::waitpid(ended.si_pid, nullptr, 0);
    }
  }

  /// False if the socket closes first.
  bool await_end_of(pid_t child) const {
    sigset_t deaths;
    ::sigemptyset(&deaths);
    ::sigaddset(&deaths, SIGCHLD);
    pollfd watched[] = {{lifeline_, POLLIN, 0}, {::signalfd(-1, &deaths, SFD_NONBLOCK), POLLIN, 0}};
    while (!has_ended(child)) {
      if (watched[0].revents != 0) return false;
      ::poll(watched, 2, watched[1].fd < 0 ? 10 : -1);
      signalfd_siginfo death{};
      [[maybe_unused]] const ssize_t size = ::read(watched[1].fd, &death, sizeof death);
    }
    return true;
  }

  Supervisor::Role role_;
  std::span<int> descriptors_;
  int lifeline_;
  pid_t lockstep_group_ = ::getpgrp();
};

}  // namespace

Supervisor::Supervisor(Role role, std::vector<int> descriptors, const std::function<void()>& work) {
  int ends[2];
  or_cannot_start(::socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends));
  lifeline_ = Descriptor(ends[0]);
  const Descriptor far_end(ends[1]);
  descriptors.push_back(far_end.number());
  watcher_ = or_cannot_start(::fork());
  if (watcher_ == 0) Watcher(role, descriptors).run(work);
}

Supervisor::~Supervisor() {
  stop();
  while (::waitpid(watcher_, nullptr, 0) < 0 && errno == EINTR) {
  }
}

void Supervisor::look() {
  pollfd watched{lifeline_.number(), POLLIN, 0};
  if (!end_ && ::poll(&watched, 1, 0) > 0) stop();
}

const Supervisor::ChildEnd& Supervisor::stop() {
  if (end_) return *end_;
  ::shutdown(lifeline_.number(), SHUT_WR);
  ChildEnd end;
  ssize_t size = 0;
  do {
    size = ::recv(lifeline_.number(), &end, sizeof end, MSG_WAITALL);
  } while (size < 0 && errno == EINTR);
  // A watcher that was itself killed takes the child with it.
  return end_.emplace(size == sizeof end ? end : ChildEnd{.wait_status = SIGKILL});
}

std::vector<char*> as_arguments(std::vector<std::string>& words) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  return arguments;
}

}  // namespace lockstep
