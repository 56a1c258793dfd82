#include "fuzz/campaign/link.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "support/errors.hpp"

namespace lockstep::campaign {
namespace {

/// The size of a message's header: a byte for the kind, and then the length of the text.
constexpr std::size_t message_head = 1 + sizeof(std::size_t);

}  // namespace

std::string encoded(Message::Kind kind, std::string_view text) {
  std::string bytes(message_head, static_cast<char>(kind));
  const std::size_t length = text.size();
  std::memcpy(&bytes[1], &length, sizeof length);
  return bytes.append(text);
}

std::optional<Message> take_message(std::string_view& bytes) {
  std::size_t length = 0;
  if (bytes.size() < message_head) return std::nullopt;
  std::memcpy(&length, &bytes[1], sizeof length);
  if (bytes.size() - message_head < length) return std::nullopt;
  Message message{static_cast<Message::Kind>(bytes[0]), std::string(bytes.substr(message_head, length))};
  bytes.remove_prefix(message_head + length);
  return message;
}

void send(Message::Kind kind, std::string_view text) {
  const std::string bytes = encoded(kind, text);
  for (std::string_view rest = bytes; !rest.empty();) {
    const ssize_t written = ::write(message_descriptor, rest.data(), rest.size());
    if (written < 0 && errno != EINTR) ::_exit(1);
    if (written > 0) rest.remove_prefix(static_cast<std::size_t>(written));
  }
}

void Board::post(std::string_view bytes) {
  input_size = bytes.copy(input, longest_input);
  has_input = true;
}

Board& map_board(int descriptor) {
  void* const memory = ::mmap(nullptr, sizeof(Board), PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
  if (memory == MAP_FAILED)
    throw JobError(std::string("cannot share memory with a process: ") + std::strerror(errno));
  return *static_cast<Board*>(memory);
}

}  // namespace lockstep::campaign
