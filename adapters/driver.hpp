#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "adapters/adapter.hpp"
#include "adapters/process.hpp"

namespace lockstep {

/// Takes the text of programs to an outside implementation, in the adapter's mode. For one thread.
/// Any call may throw Interrupted, or a JobError if the implementation will not start.
class Driver {
 public:
  Driver(const Adapter& adapter, std::function<bool()> interrupted);
  Driver(const Driver&) = delete;
  Driver& operator=(const Driver&) = delete;
  virtual ~Driver() = default;

  /// Runs one program. In file mode, `Reply::value` holds all that was printed: only the `Judge` can tell
  /// where the output ends and the value begins.
  virtual Reply ask(const std::string& program, double seconds) = 0;

  /// Whether several programs can share a file.
  virtual bool can_batch() { return false; }
  /// Runs the programs in one file. Gives fewer replies than programs if the run ended early.
  virtual std::vector<Reply> ask_together(std::span<const std::string> /*programs*/, double /*seconds*/) {
    return {};
  }

  /// The next program gets a fresh process. Gives the peak memory of the last one, in bytes.
  virtual std::uint64_t retire() = 0;

  std::uint64_t processes() const { return processes_; }
  /// The time spent in starting the implementation and in waiting for it.
  double seconds_outside() const { return seconds_outside_; }

 protected:
  const Adapter& adapter() const { return adapter_; }

  std::unique_ptr<Process> launch(const std::string& file = "");
  Process::Event await_line(Process& process, double seconds);
  Process::Event await_end(Process& process, double seconds);

  /// Ends the process, and says what became of it. `event` is not `line`.
  static Reply post_mortem(Process& process, Process::Event event, double seconds);

  [[noreturn]] void will_not_start(const std::string& cause, const Reply& reply) const;

 private:
  std::size_t most_bytes() const;

  const Adapter& adapter_;
  std::function<bool()> interrupted_;
  std::string executable_;
  std::uint64_t processes_ = 0;
  double seconds_outside_ = 0;
};

std::unique_ptr<Driver> file_driver(const Adapter& adapter, std::function<bool()> interrupted);
std::unique_ptr<Driver> server_driver(const Adapter& adapter, std::function<bool()> interrupted);

}  // namespace lockstep
