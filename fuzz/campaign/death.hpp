#pragma once

#include <string>
#include <string_view>

namespace lockstep::campaign {

/// How a fuzz target died, as read from its log and its exit status.
struct Death {
  /// `crash`, `sanitizer`, `timeout` or `out-of-memory`.
  std::string kind;
  /// The error, such as `heap-use-after-free`. It is known even if the trace has no symbols.
  std::string what;
  /// The function to blame, if the trace shows one.
  std::string where;
  /// The report, in printable characters. Never empty.
  std::string trace;

  /// A busy computer can cause a time-out or run out of memory, so these count only if they happen again.
  bool may_be_chance() const { return kind == "timeout" || kind == "out-of-memory"; }
  /// Equal for deaths that look like one fault. It has no addresses, values or line numbers.
  std::string cause() const { return where.empty() ? what : what + " in " + where; }
};

/// When a parser's target finds a law broken, it prints this label and the law, and aborts.
inline constexpr std::string_view broken_law_label = "lockstep: broken law: ";

/// Classifies a death from the log of a libFuzzer process, and its status as `waitpid` gave it.
Death death_from(std::string_view log, int wait_status);

}  // namespace lockstep::campaign
