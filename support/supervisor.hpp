#pragma once

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "support/descriptor.hpp"

namespace lockstep {

/// Starts a child process, and sees to it that nothing the child starts outlives this object, or Lockstep.
///
/// Between Lockstep and the child stands a small process that holds one end of a socket. When our end closes,
/// as it does even if Lockstep is killed, or when the child ends, that process kills all the child's
/// descendants and sends back how the child ended.
class Supervisor {
 public:
  enum class Role : std::uint8_t {
    /// Somebody else's program. It gets a process group of its own, and default signal handling.
    outsider,
    /// A part of Lockstep. It pauses when Lockstep does, and leaves SIGINT and SIGTERM to Lockstep, which
    /// wants to hear its last results.
    worker,
  };

  struct ChildEnd {
    /// An errno, if the child could not be started.
    int start_error = 0;
    /// As `waitpid` gives it.
    int wait_status = 0;
    bool was_stopped = false;
    /// The most memory that the child, or any process under it, had resident.
    long peak_kibibytes = 0;
  };

  /// Runs `work` in a fork, where `descriptors` are 0, 1, 2 and so on, and no others are open. It must end
  /// the process or `exec`; if it returns, `errno` says why it could not. If Lockstep has threads, it may
  /// make system calls only. Throws JobError.
  Supervisor(Role role, std::vector<int> descriptors, const std::function<void()>& work);
  Supervisor(const Supervisor&) = delete;
  Supervisor& operator=(const Supervisor&) = delete;
  ~Supervisor();

  /// For `poll`: it becomes readable when the child has ended.
  int descriptor() const { return lifeline_.number(); }

  /// Looks whether the child has ended. Never blocks.
  void look();
  /// Kills the child, unless it has ended.
  const ChildEnd& stop();
  /// Set by `look` or `stop`, once the child has ended.
  const std::optional<ChildEnd>& end() const { return end_; }

 private:
  Descriptor lifeline_;
  pid_t watcher_ = -1;
  std::optional<ChildEnd> end_;
};

/// The words as `execv` takes them. They point into `words`.
std::vector<char*> as_arguments(std::vector<std::string>& words);

}  // namespace lockstep
