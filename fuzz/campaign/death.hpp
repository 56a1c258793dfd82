#pragma once

#include <string>
#include <string_view>

namespace lockstep::campaign {

/// What a target that has died says of it.
struct Death {
  /// `crash`, `sanitizer`, `timeout` or `out-of-memory`.
  std::string kind;
  /// Such as `heap-use-after-free`. It needs no symbols.
  std::string what;
  /// The function to blame, if the trace shows one.
  std::string where;
  /// The report, in printable characters. Never empty.
  std::string trace;

  /// A busy machine can bring these about, so they count only if they happen again.
  bool may_be_chance() const { return kind == "timeout" || kind == "out-of-memory"; }
  /// Equal for deaths that look like one fault. It has no addresses, values or line numbers.
  std::string cause() const { return where.empty() ? what : what + " in " + where; }
};

/// A target that finds a law of its parser broken writes this, and the law, and aborts.
inline constexpr std::string_view broken_law_label = "lockstep: broken law: ";

/// From the log of a libFuzzer process, and its status as `waitpid` gave it.
Death death_from(std::string_view log, int wait_status);

}  // namespace lockstep::campaign
