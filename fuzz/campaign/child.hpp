#pragma once

#include <sys/types.h>

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "fuzz/campaign/link.hpp"
#include "support/descriptor.hpp"
#include "support/stopwatch.hpp"

namespace lockstep::campaign {

/// A process for work that may crash or hang. It outlives neither this object nor Lockstep, and leaves SIGINT
/// and SIGTERM to its parent. Forking needs the parent to have one thread.
class Child {
 public:
  /// Runs `work` in a fork, with the descriptors of link.hpp. An exception is sent as a problem, and a return
  /// as `done`. Throws JobError.
  explicit Child(const std::function<void(Board&)>& work, std::span<const std::string> starting_inputs = {});
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() { kill(); }

  /// Until one of them has something to say, for that long at most.
  static void await_any(std::span<const Child* const> children, double seconds);

  /// What it has sent since the last call. Never blocks.
  std::vector<Message> receive();

  /// As of the last `receive`, which then gave all that there was.
  bool has_ended() const { return pid_ < 0; }
  /// Whether it has sent `done`.
  bool has_finished() const { return has_finished_; }
  /// As `waitpid` gives it.
  int wait_status() const { return wait_status_; }
  /// The end of its standard output and error.
  const std::string& log() const { return log_; }
  const Board& board() const { return *board_; }

  double seconds() const { return age_.seconds(); }
  double seconds_silent() const { return silence_.seconds(); }

  void ask_to_stop() { board_->stop_is_asked = true; }
  void kill();

 private:
  std::unique_ptr<Board, void (*)(Board*)> board_;
  Descriptor message_pipe_;
  Descriptor log_pipe_;
  pid_t pid_ = -1;
  int wait_status_ = 0;
  bool has_finished_ = false;
  std::string unread_;
  std::string log_;
  Stopwatch age_;
  Stopwatch silence_;
};

/// For the work of a child: becomes that command. Throws JobError if it cannot.
[[noreturn]] void become(std::vector<std::string> command);

}  // namespace lockstep::campaign
