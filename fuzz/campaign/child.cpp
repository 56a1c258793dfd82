#include "fuzz/campaign/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "support/errors.hpp"

namespace lockstep::campaign {
namespace {

constexpr std::size_t longest_log = std::size_t{256} << 10;

int or_cannot_start(int result) {
  if (result < 0) throw JobError(std::string("cannot start a process: ") + std::strerror(errno));
  return result;
}

Descriptor file_in_memory(std::string_view contents, std::size_t size) {
  Descriptor file(or_cannot_start(::memfd_create("lockstep", MFD_CLOEXEC)));
  or_cannot_start(::ftruncate(file.number(), static_cast<off_t>(size)));
  or_cannot_start(static_cast<int>(::pwrite(file.number(), contents.data(), contents.size(), 0)));
  return file;
}

/// Gives the end for writing. Reading never blocks.
Descriptor open_pipe(Descriptor& reading_end) {
  std::array<int, 2> ends{};
  or_cannot_start(::pipe2(ends.data(), O_CLOEXEC));
  reading_end = Descriptor(ends[0]);
  ::fcntl(ends[0], F_SETFL, O_NONBLOCK);
  return Descriptor(ends[1]);
}

/// One read takes all that a pipe can hold, so a child that floods it cannot keep the parent here.
void read_available(Descriptor& pipe, std::string& text) {
  if (!pipe.is_open()) return;
  std::string block(static_cast<std::size_t>(std::max(::fcntl(pipe.number(), F_GETPIPE_SZ), 1 << 16)), '\0');
  const ssize_t count = ::read(pipe.number(), block.data(), block.size());
  if (count > 0) text.append(block, 0, static_cast<std::size_t>(count));
  if (count == 0) pipe = Descriptor();
}

/// `descriptors` become 0, 1, 2 and so on.
[[noreturn]] void live_as_child(pid_t parent, std::array<int, 6> descriptors,
                                const std::function<void()>& work) {
  ::prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (::getppid() != parent) ::_exit(1);
  // A terminal and Slurm signal every process of a job, and the parent wants to hear the last of this one.
  // Unlike ignoring a signal, blocking it survives the handlers that libFuzzer installs.
  sigset_t stops;
  ::sigemptyset(&stops);
  for (const int signal : {SIGINT, SIGTERM}) ::sigaddset(&stops, signal);
  ::sigprocmask(SIG_BLOCK, &stops, nullptr);
  const rlimit no_core_file{0, 0};
  ::setrlimit(RLIMIT_CORE, &no_core_file);

  const int count = static_cast<int>(descriptors.size());
  for (int& descriptor : descriptors) descriptor = ::fcntl(descriptor, F_DUPFD_CLOEXEC, count);
  for (int number = 0; const int descriptor : descriptors) ::dup2(descriptor, number++);
  try {
    work();
    send(Message::Kind::done);
  } catch (const std::exception& error) {
    send(Message::Kind::problem, error.what());
  }
  ::_exit(0);
}

}  // namespace

Child::Child(const std::function<void(Board&)>& work, std::span<const std::string> starting_inputs)
    : board_(nullptr, [](Board* board) { ::munmap(board, sizeof(Board)); }) {
  std::string inputs;
  for (const std::string& input : starting_inputs) inputs += encoded(Message::Kind::input, input);
  const Descriptor inputs_file = file_in_memory(inputs, inputs.size());
  const Descriptor board_file = file_in_memory("", sizeof(Board));
  board_.reset(&map_board(board_file.number()));
  const Descriptor messages = open_pipe(message_pipe_);
  const Descriptor log = open_pipe(log_pipe_);
  const Descriptor nothing(or_cannot_start(::open("/dev/null", O_RDONLY | O_CLOEXEC)));

  const pid_t parent = ::getpid();
  pid_ = or_cannot_start(::fork());
  if (pid_ != 0) return;
  live_as_child(parent,
                {nothing.number(), log.number(), log.number(), messages.number(), board_file.number(),
                 inputs_file.number()},
                [&] { work(*board_); });
}

void Child::await_any(std::span<const Child* const> children, double seconds) {
  std::vector<pollfd> pipes;
  for (const Child* child : children) {
    pipes.push_back({child->message_pipe_.number(), POLLIN, 0});
    pipes.push_back({child->log_pipe_.number(), POLLIN, 0});
    // It is about to end, and no pipe will say when it has.
    if (!child->message_pipe_.is_open()) seconds = std::min(seconds, 0.002);
  }
  ::poll(pipes.data(), pipes.size(), static_cast<int>(1000 * seconds));
}

std::vector<Message> Child::receive() {
  if (!has_ended() && ::waitpid(pid_, &wait_status_, WNOHANG) != 0) pid_ = -1;
  read_available(message_pipe_, unread_);
  read_available(log_pipe_, log_);
  if (log_.size() > longest_log) log_.erase(0, log_.size() - longest_log / 2);

  std::vector<Message> messages;
  std::string_view rest = unread_;
  while (std::optional<Message> message = take_message(rest)) {
    has_finished_ = has_finished_ || message->kind == Message::Kind::done;
    messages.push_back(std::move(*message));
  }
  unread_.erase(0, unread_.size() - rest.size());
  if (!messages.empty()) silence_ = {};
  return messages;
}

void Child::kill() {
  if (has_ended()) return;
  ::kill(pid_, SIGKILL);
  while (::waitpid(pid_, &wait_status_, 0) < 0 && errno == EINTR) {
  }
  pid_ = -1;
}

void become(std::vector<std::string> command) {
  std::vector<char*> arguments;
  arguments.reserve(command.size() + 1);
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  ::execv(arguments[0], arguments.data());
  throw JobError("cannot run " + command[0] + ": " + std::strerror(errno));
}

}  // namespace lockstep::campaign
