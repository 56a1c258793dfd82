#include "fuzz/campaign/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/mman.h>

#include <cerrno>
#include <cstring>

#include "support/errors.hpp"
#include "support/pipe.hpp"

namespace lockstep::campaign {
namespace {

constexpr std::size_t longest_log = std::size_t{256} << 10;

Descriptor file_in_memory(std::string_view contents, std::size_t size) {
  Descriptor file(or_cannot_start(::memfd_create("lockstep", MFD_CLOEXEC)));
  or_cannot_start(::ftruncate(file.number(), static_cast<off_t>(size)));
  or_cannot_start(static_cast<int>(::pwrite(file.number(), contents.data(), contents.size(), 0)));
  return file;
}

[[noreturn]] void work_and_report(const std::function<void()>& work) {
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
  Pipe messages = pipe_from_child();
  Pipe log = pipe_from_child();
  message_pipe_ = std::move(messages.ours);
  log_pipe_ = std::move(log.ours);
  const Descriptor nothing(or_cannot_start(::open("/dev/null", O_RDONLY | O_CLOEXEC)));
  supervisor_ = std::make_unique<Supervisor>(
      Supervisor::Role::worker,
      std::vector{nothing.number(), log.theirs.number(), log.theirs.number(), messages.theirs.number(),
                  board_file.number(), inputs_file.number()},
      [&] { work_and_report([&] { work(*board_); }); });
}

void Child::await_any(std::span<const Child* const> children, double seconds) {
  std::vector<pollfd> watched;
  for (const Child* child : children) {
    for (const int descriptor :
         {child->message_pipe_.number(), child->log_pipe_.number(), child->supervisor_->descriptor()})
      watched.push_back({descriptor, POLLIN, 0});
  }
  ::poll(watched.data(), watched.size(), static_cast<int>(1000 * seconds));
}

int Child::wait_status() const { return supervisor_->end().value_or(Supervisor::ChildEnd{}).wait_status; }

std::vector<Message> Child::receive() {
  supervisor_->look();
  if (const auto& end = supervisor_->end(); end && end->start_error != 0)
    throw JobError(std::string("cannot start a process: ") + std::strerror(end->start_error));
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

void become(std::vector<std::string> command) {
  ::execv(command[0].c_str(), as_arguments(command).data());
  throw JobError("cannot run " + command[0] + ": " + std::strerror(errno));
}

}  // namespace lockstep::campaign
