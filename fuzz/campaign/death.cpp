#include "fuzz/campaign/death.hpp"

#include <sys/wait.h>

#include <algorithm>
#include <csignal>
#include <vector>

#include <fmt/format.h>

#include "support/terminal_text.hpp"

namespace lockstep::campaign {
namespace {

constexpr std::size_t longest_trace = std::size_t{32} << 10;
constexpr auto nowhere = std::string_view::npos;

/// The text from just after `label` to the first character in `ends`. Empty if there is no such label.
std::string_view text_after(std::string_view text, std::string_view label, std::string_view ends) {
  const std::size_t place = text.find(label);
  if (place == nowhere) return {};
  text.remove_prefix(place + label.size());
  return text.substr(0, text.find_first_of(ends));
}

/// The log from the first line that reports an error, or its tail if no line does.
std::string_view report_in(std::string_view log) {
  std::size_t first = nowhere;
  for (const std::string_view label :
       {broken_law_label, {"terminate called"}, {"runtime error: "}, {"ERROR: "}})
    first = std::min(first, log.find(label));
  if (first == nowhere) return log.substr(log.size() - std::min(log.size(), longest_trace));
  return log.substr(log.rfind('\n', first) + 1, longest_trace);
}

/// The functions of the first stack, innermost first, from lines like `#1 0x55d0 in f(int) a.cpp:3:1`.
std::vector<std::string_view> frames_in(std::string_view report) {
  std::vector<std::string_view> frames;
  for (std::size_t number = 0;; ++number) {
    const std::size_t place = report.find(fmt::format("  #{} 0x", number));
    if (place == nowhere || (number > 0 && place > report.find("\n\n"))) return frames;
    report.remove_prefix(place);
    frames.push_back(text_after(report.substr(0, report.find('\n')), " in ", "\n"));
  }
}

/// The name of a stack frame's function, without return type, template arguments, parameters or file.
std::string function_of(std::string_view frame) {
  constexpr std::string_view unnamed = "(anonymous namespace)::";
  std::string name;
  for (int depth = 0; !frame.empty(); frame.remove_prefix(1)) {
    if (frame.starts_with(unnamed)) {
      frame.remove_prefix(unnamed.size() - 1);
    } else if (frame[0] == '<' || frame[0] == '>') {
      depth += frame[0] == '<' ? 1 : -1;
    } else if (depth == 0) {
      if (frame[0] == '(' || frame.starts_with(" /") || frame.starts_with(" (")) break;
      name += frame[0];
      if (frame[0] == ' ') name.clear();
    }
  }
  return name;
}

std::string function_to_blame(const Death& death, const std::vector<std::string_view>& frames) {
  constexpr std::string_view own = "lockstep::";
  if (death.may_be_chance()) {
    // The top frame at a time or memory limit is arbitrary, so blame the machine that was running.
    for (const std::string_view frame : frames) {
      const std::string_view transitions = text_after(frame, "Stepper<lockstep::", "<>");
      if (!transitions.empty()) return std::string(transitions);
    }
    return "";
  }
  std::vector<std::string> functions;
  for (const std::string_view frame : frames) {
    const std::string function = function_of(frame);
    if (function.starts_with(own)) functions.push_back(function.substr(own.size()));
  }
  if (functions.empty()) return "";
  if (death.what != "stack-overflow") return functions.front();
  // A recursion may run out of stack in any of its functions, or in one that they call.
  std::ranges::sort(functions);
  return *std::ranges::max_element(functions, {}, [&](const std::string& function) {
    return std::ranges::count(functions, function) > 2;
  });
}

Death sort_of(std::string_view report, int wait_status) {
  const auto says = [&](std::string_view words) { return report.find(words) != nowhere; };
  if (says(broken_law_label)) return {"crash", std::string(text_after(report, broken_law_label, "\n"))};
  if (says("libFuzzer: timeout")) return {"timeout", "no answer in time"};
  if (says("out-of-memory") || says("allocation-size-too-big")) return {"out-of-memory", "too much memory"};
  if (says("runtime error: ")) return {"sanitizer", "undefined behaviour"};
  if (says("LeakSanitizer: detected")) return {"sanitizer", "memory leak"};
  if (says("terminate called after"))
    return {"crash", "uncaught " + std::string(text_after(report, "an instance of '", "'"))};
  if (const std::string_view what = text_after(report, "Sanitizer: ", " \n"); !what.empty())
    return {"sanitizer", std::string(what)};
  if (const std::string_view what = text_after(report, "libFuzzer: ", "\n"); !what.empty())
    return {"crash", std::string(what)};
  if (!WIFSIGNALED(wait_status)) return {"crash", fmt::format("exit status {}", WEXITSTATUS(wait_status))};
  // SIGKILL is how the kernel ends a process when memory runs out.
  if (WTERMSIG(wait_status) == SIGKILL) return {"out-of-memory", "killed"};
  return {"crash", fmt::format("signal {}", WTERMSIG(wait_status))};
}

}  // namespace

Death death_from(std::string_view log, int wait_status) {
  const std::string_view report = report_in(log);
  Death death = sort_of(report, wait_status);
  death.what = printable(death.what);
  if (!report.starts_with(broken_law_label))
    death.where = printable(function_to_blame(death, frames_in(report)));
  death.trace = report.empty() ? death.what + ", with no report\n" : printable(report);
  return death;
}

}  // namespace lockstep::campaign
