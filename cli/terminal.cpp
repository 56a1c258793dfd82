#include "cli/terminal.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstring>

#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>

#include "support/errors.hpp"
#include "support/files.hpp"
#include "support/stopwatch.hpp"
#include "support/terminal_text.hpp"

namespace lockstep::cli {
namespace {

constexpr double seconds_between_plain_logs = 30;
/// `timeout` and its like signal the process and then its group. That is one request, not two.
constexpr double seconds_before_a_second_interrupt_counts = 2;

struct Terminal {
  std::string invoked_as;
  std::shared_ptr<spdlog::logger> log;
  std::shared_ptr<spdlog::logger> bar;
  bool bar_is_shown = false;
  Stopwatch since_plain_log;
};

Terminal& terminal() {
  static Terminal instance;
  return instance;
}

bool is_screen(int descriptor) {
  const char* const kind = std::getenv("TERM");
  return ::isatty(descriptor) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

bool takes_colour(int descriptor) {
  const char* const no_colour = std::getenv("NO_COLOR");
  return is_screen(descriptor) && (no_colour == nullptr || *no_colour == '\0');
}

std::size_t columns_of(int descriptor) {
  winsize size{};
  const bool is_known = ::ioctl(descriptor, TIOCGWINSZ, &size) == 0 && size.ws_col > 0;
  return is_known ? std::clamp<std::size_t>(size.ws_col, 40, 160) : TextStyle{}.width;
}

void clear_bar() {
  if (!std::exchange(terminal().bar_is_shown, false)) return;
  terminal().bar->info("\r{:{}}\r", "", columns_of(STDERR_FILENO) - 1);
}

void on_interrupt(int signal) {
  interrupt();
  if (seconds_since_interrupt() < seconds_before_a_second_interrupt_counts) return;
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

void set_up_terminal(std::string_view invoked_as) {
  Terminal& self = terminal();
  self.invoked_as = invoked_as;
  self.log = spdlog::stderr_color_mt(
      "lockstep", takes_colour(STDERR_FILENO) ? spdlog::color_mode::always : spdlog::color_mode::never);
  self.log->set_pattern("%^%l:%$ %v");
  spdlog::set_default_logger(self.log);
  self.bar = spdlog::stderr_color_mt("progress", spdlog::color_mode::never);
  self.bar->set_formatter(
      std::make_unique<spdlog::pattern_formatter>("%v", spdlog::pattern_time_type::local, ""));
}

const std::string& invocation() { return terminal().invoked_as; }

TextStyle output_style() { return {takes_colour(STDOUT_FILENO), columns_of(STDOUT_FILENO)}; }

void write_output(std::string_view text) {
  clear_bar();
  std::fflush(stdout);
  if (const int failure = write_all(STDOUT_FILENO, text))
    throw JobError(std::string("cannot write to standard output: ") + std::strerror(failure));
}

void log_info(std::string_view message) {
  clear_bar();
  terminal().log->info("{}", printable(message));
}

void log_warning(std::string_view message) {
  clear_bar();
  terminal().log->warn("{}", printable(message));
}

void log_error(std::string_view message) {
  clear_bar();
  terminal().log->error("{}", printable(message));
}

void show_progress(double done, std::string_view text) {
  Terminal& self = terminal();
  if (!is_screen(STDERR_FILENO)) {
    if (self.since_plain_log.seconds() < seconds_between_plain_logs) return;
    self.since_plain_log = {};
    return log_info(text);
  }
  constexpr std::size_t cells = 20;
  const std::size_t room = columns_of(STDERR_FILENO) - 1;
  const std::string filled(static_cast<std::size_t>(done * cells), '=');
  self.bar->info("\r{:{}}",
                 shortened(fmt::format("[{:{}}] {:3.0f}%  {}", filled, cells, 100 * done, text), room), room);
  self.bar_is_shown = true;
}

void catch_interrupts() {
  struct sigaction action{};
  action.sa_handler = on_interrupt;
  // Without SA_RESTART, so that a read from a pipe with no writer ends too.
  for (const int signal : {SIGINT, SIGTERM}) ::sigaction(signal, &action, nullptr);
}

}  // namespace lockstep::cli
