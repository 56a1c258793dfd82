#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "adapters/reply.hpp"
#include "support/interruption.hpp"
#include "support/supervisor.hpp"

namespace lockstep {

/// A command under a `Supervisor`, and its three pipes. No call blocks for longer than it is told to, and
/// what is kept of each pipe is bounded.
class Process {
 public:
  enum class Event : std::uint8_t { line, ended, closed_pipe, timeout, flood };

  /// `executable` is a path. Throws JobError, here or from a wait, if it cannot be run.
  Process(std::string executable, std::vector<std::string> arguments, const std::string& folder,
          std::function<bool()> interrupted);

  /// The text is written during the next wait.
  void send(std::string_view text) { unsent_.append(text); }

  /// Waits until `output` has a whole line, or no line can come any more.
  Event await_line(double seconds, std::size_t most_bytes) { return await(true, seconds, most_bytes); }
  /// Writes the pending input, closes the process's standard input, and waits for the process to end.
  Event await_end(double seconds, std::size_t most_bytes) { return await(false, seconds, most_bytes); }

  /// Whether the process has read all that was sent.
  bool has_read_input() const;

  /// The process's standard output so far, less what the caller has erased.
  std::string& output() { return output_; }
  /// The first and the last lines written to standard error since the previous call.
  std::string take_errors();

  /// Ends the process if it is still running, and says how it ended.
  ProcessEnd stop();
  /// After `stop`: the most memory that it, or any process under it, had resident.
  std::uint64_t peak_bytes() const { return peak_bytes_; }

 private:
  Event await(bool wants_line, double seconds, std::size_t most_bytes);
  void exchange(double seconds);
  void write_input();
  void read_errors();

  std::string executable_;
  std::function<bool()> interrupted_;
  Descriptor input_pipe_;
  Descriptor output_pipe_;
  Descriptor error_pipe_;
  std::unique_ptr<Supervisor> supervisor_;
  std::string unsent_;
  std::string output_;
  std::string errors_;
  bool input_is_broken_ = false;
  std::uint64_t peak_bytes_ = 0;
};

/// Where a shell that stood in `folder` would find the program, or else the file of that name in the folder.
std::optional<std::string> find_executable(const std::string& name, const std::string& folder);

}  // namespace lockstep
