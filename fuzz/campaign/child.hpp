#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "fuzz/campaign/link.hpp"
#include "support/stopwatch.hpp"
#include "support/supervisor.hpp"

namespace lockstep::campaign {

/// A process for work that may crash or hang. It runs under a `Supervisor`, and sends the messages of
/// link.hpp. The parent must have one thread.
class Child {
 public:
  /// Runs `work` in a fork, with the descriptors of link.hpp. An exception is sent as a problem, and a return
  /// as `done`. Throws JobError.
  explicit Child(const std::function<void(Board&)>& work, std::span<const std::string> starting_inputs = {});

  /// Waits until one of the children has sent something or ended, or the time is up.
  static void await_any(std::span<const Child* const> children, double seconds);

  /// The messages that the child has sent since the last call. Never blocks.
  std::vector<Message> receive();

  /// Whether the child had ended by the last `receive`. If so, that call gave its last messages.
  bool has_ended() const { return supervisor_->end().has_value(); }
  /// Whether it has sent `done`.
  bool has_finished() const { return has_finished_; }
  /// The child's status, as `waitpid` gives it.
  int wait_status() const;
  /// The end of its standard output and error.
  const std::string& log() const { return log_; }
  const Board& board() const { return *board_; }

  double seconds() const { return age_.seconds(); }
  double seconds_silent() const { return silence_.seconds(); }

  void ask_to_finish() { board_->finish_is_asked = true; }
  void ask_to_stop() { board_->stop_is_asked = true; }
  void kill() { supervisor_->stop(); }

 private:
  std::unique_ptr<Board, void (*)(Board*)> board_;
  Descriptor message_pipe_;
  Descriptor log_pipe_;
  std::unique_ptr<Supervisor> supervisor_;
  bool has_finished_ = false;
  std::string unread_;
  std::string log_;
  Stopwatch age_;
  Stopwatch silence_;
};

/// Replaces this process with the command, for use in a child's `work`. Throws JobError if it cannot.
[[noreturn]] void become(std::vector<std::string> command);

}  // namespace lockstep::campaign
