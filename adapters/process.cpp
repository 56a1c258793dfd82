#include "adapters/process.hpp"

#include <poll.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <csignal>
#include <cstring>
#include <filesystem>

#include "support/errors.hpp"
#include "support/pipe.hpp"
#include "support/stopwatch.hpp"

namespace lockstep {
namespace {

constexpr std::size_t error_bytes_kept = 2000;
constexpr double seconds_between_looks_at_interrupts = 0.1;
/// A process that dies closes its pipes a moment before its status is known.
constexpr double seconds_to_finish_dying = 1;

[[noreturn]] void cannot_run(const std::string& executable, int error) {
  std::string cause = std::strerror(error);
  if (error == ENOEXEC) cause += "; a script needs a #! line";
  if (error == ENOENT) cause += "; if it is a script, see to its #! line";
  throw JobError("cannot run " + executable + ": " + cause);
}

/// Like `write`, but a closed pipe gives EPIPE alone, whatever the program around us does about SIGPIPE.
ssize_t write_without_signal(int pipe, std::string_view text) {
  sigset_t broken;
  sigset_t before;
  ::sigemptyset(&broken);
  ::sigaddset(&broken, SIGPIPE);
  ::pthread_sigmask(SIG_BLOCK, &broken, &before);
  const ssize_t written = ::write(pipe, text.data(), text.size());
  const int error = errno;
  const timespec now{};
  if (written != static_cast<ssize_t>(text.size())) ::sigtimedwait(&broken, nullptr, &now);
  ::pthread_sigmask(SIG_SETMASK, &before, nullptr);
  errno = error;
  return written;
}

}  // namespace

Process::Process(std::string executable, std::vector<std::string> arguments, const std::string& folder,
                 std::function<bool()> interrupted)
    : executable_(std::move(executable)), interrupted_(std::move(interrupted)) {
  Pipe input = pipe_to_child();
  Pipe output = pipe_from_child();
  Pipe errors = pipe_from_child();
  input_pipe_ = std::move(input.ours);
  output_pipe_ = std::move(output.ours);
  error_pipe_ = std::move(errors.ours);
  const std::vector<char*> words = as_arguments(arguments);
  supervisor_ = std::make_unique<Supervisor>(
      Supervisor::Role::outsider,
      std::vector{input.theirs.number(), output.theirs.number(), errors.theirs.number()}, [&] {
        if (::chdir(folder.c_str()) == 0) ::execv(executable_.c_str(), words.data());
      });
}

bool Process::has_read_input() const {
  int unread = 0;
  return unsent_.empty() && ::ioctl(input_pipe_.number(), FIONREAD, &unread) == 0 && unread == 0;
}

std::string Process::take_errors() {
  read_errors();
  std::string all(trimmed(std::exchange(errors_, {})));
  if (all.size() <= error_bytes_kept) return all;
  constexpr std::string_view gap = "\n…\n";
  constexpr std::size_t half = (error_bytes_kept - gap.size()) / 2;
  const std::string head = all.substr(0, half);
  const std::string tail = all.substr(all.size() - half);
  return head.substr(0, head.rfind('\n')) + std::string(gap) + tail.substr(tail.find('\n') + 1);
}

ProcessEnd Process::stop() {
  const Supervisor::ChildEnd& child = supervisor_->stop();
  peak_bytes_ = static_cast<std::uint64_t>(child.peak_kibibytes) * 1024;
  ProcessEnd end;
  if (child.was_stopped) return end;
  if (WIFEXITED(child.wait_status)) end.status = WEXITSTATUS(child.wait_status);
  if (WIFSIGNALED(child.wait_status)) end.signal = WTERMSIG(child.wait_status);
  return end;
}

Process::Event Process::await(bool wants_line, double seconds, std::size_t most_bytes) {
  const Stopwatch stopwatch;
  bool has_lost_a_pipe = false;
  bool is_last_look = false;
  for (std::size_t searched = 0;;) {
    write_input();
    if (!wants_line && unsent_.empty()) input_pipe_ = Descriptor();
    const std::optional<Supervisor::ChildEnd>& end = supervisor_->end();
    if (end && end->start_error != 0) cannot_run(executable_, end->start_error);
    if (output_.size() > most_bytes) return Event::flood;
    if (wants_line && output_.find('\n', std::exchange(searched, output_.size())) != std::string::npos)
      return Event::line;
    if (end) {
      if (read_available(output_pipe_, output_)) continue;
      return Event::ended;
    }
    if (wants_line && !has_lost_a_pipe && (input_is_broken_ || !output_pipe_.is_open())) {
      has_lost_a_pipe = true;
      seconds = std::min(seconds, stopwatch.seconds() + seconds_to_finish_dying);
    }
    if (interrupted_ && interrupted_()) throw Interrupted();
    if (is_last_look) return has_lost_a_pipe ? Event::closed_pipe : Event::timeout;
    // If Lockstep itself was held up, the answer may be waiting in the pipe.
    const double left = seconds - stopwatch.seconds();
    is_last_look = left <= 0;
    exchange(std::clamp(left, 0.0, seconds_between_looks_at_interrupts));
  }
}

void Process::exchange(double seconds) {
  pollfd watched[] = {{output_pipe_.number(), POLLIN, 0},
                      {error_pipe_.number(), POLLIN, 0},
                      {supervisor_->descriptor(), POLLIN, 0},
                      {unsent_.empty() || input_is_broken_ ? -1 : input_pipe_.number(), POLLOUT, 0}};
  if (::poll(watched, std::size(watched), static_cast<int>(std::ceil(seconds * 1000))) <= 0) return;
  if (watched[0].revents != 0) read_available(output_pipe_, output_);
  if (watched[1].revents != 0) read_errors();
  if (watched[2].revents != 0) supervisor_->look();
}

void Process::write_input() {
  if (unsent_.empty() || input_is_broken_) return;
  const ssize_t written = write_without_signal(input_pipe_.number(), unsent_);
  if (written >= 0) unsent_.erase(0, static_cast<std::size_t>(written));
  input_is_broken_ = written < 0 && errno != EAGAIN && errno != EINTR;
}

void Process::read_errors() {
  if (errors_.size() > 4 * error_bytes_kept)
    errors_.erase(error_bytes_kept, errors_.size() - 3 * error_bytes_kept);
  read_available(error_pipe_, errors_);
}

std::optional<std::string> find_executable(const std::string& name, const std::string& folder) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const char* const variable = std::getenv("PATH");
  std::string_view path = variable != nullptr ? variable : "/usr/local/bin:/usr/bin:/bin";
  while (name.find('/') == std::string::npos && !path.empty()) {
    const std::string_view entry = path.substr(0, path.find(':'));
    path.remove_prefix(std::min(entry.size() + 1, path.size()));
    fs::path candidate = fs::path(folder) / entry / name;
    if (fs::is_regular_file(candidate, ignored) && ::access(candidate.c_str(), X_OK) == 0) return candidate;
  }
  const fs::path beside = fs::path(folder) / (name.starts_with("./") ? name.substr(2) : name);
  return fs::exists(beside, ignored) ? std::optional<std::string>(beside) : std::nullopt;
}

}  // namespace lockstep
