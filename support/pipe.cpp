#include "support/pipe.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "support/errors.hpp"

namespace lockstep {
namespace {

constexpr int reading_end = 0;
constexpr int writing_end = 1;

Pipe open_pipe(int our_end, int their_end) {
  int ends[2];
  or_cannot_start(::pipe2(ends, O_CLOEXEC));
  ::fcntl(ends[our_end], F_SETFL, O_NONBLOCK);
  return {Descriptor(ends[our_end]), Descriptor(ends[their_end])};
}

}  // namespace

Pipe pipe_to_child() { return open_pipe(writing_end, reading_end); }

Pipe pipe_from_child() { return open_pipe(reading_end, writing_end); }

bool read_available(Descriptor& pipe, std::string& text) {
  if (!pipe.is_open()) return false;
  int waiting = 0;
  ::ioctl(pipe.number(), FIONREAD, &waiting);
  // Only a read of at least one byte can tell an empty pipe from a closed one.
  const auto room = static_cast<std::size_t>(std::max(waiting, 1));
  const std::size_t size_before = text.size();
  text.resize(size_before + room);
  const ssize_t count = ::read(pipe.number(), &text[size_before], room);
  if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) pipe = Descriptor();
  text.resize(size_before + static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
  return count > 0;
}

int or_cannot_start(int result) {
  if (result < 0) throw JobError(std::string("cannot start a process: ") + std::strerror(errno));
  return result;
}

}  // namespace lockstep
