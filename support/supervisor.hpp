#pragma once

#include <array>

// Between Lockstep and each outside process stands a keeper: a fork of Lockstep that does nothing but wait.
// It holds one end of a socket. When the other end closes, as it does even if Lockstep is killed, or when the
// process ends, the keeper kills all that the process started, and reports.

namespace lockstep::keeper {

struct Orders {
  const char* executable;
  char* const* arguments;
  const char* folder;
  /// Standard input, output and error, and then the keeper's end of the socket.
  std::array<int, 4> descriptors;
};

/// The one message that comes back over the socket.
struct Farewell {
  /// An errno, if the command could not be run.
  int start_error = 0;
  int wait_status = 0;
  bool was_still_running = false;
  /// Of the largest process.
  long peak_kibibytes = 0;
};

/// For the child of a fork. Lockstep has threads, so this makes system calls only, and allocates nothing.
[[noreturn]] void keep(const Orders& orders);

}  // namespace lockstep::keeper
