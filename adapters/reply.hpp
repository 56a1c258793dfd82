#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "language/outcome.hpp"
#include "oracles/steps/reported.hpp"

namespace lockstep {

/// How a process ended. Neither is set if it was still running, and Lockstep ended it.
struct ProcessEnd {
  std::optional<int> status;
  std::optional<int> signal;

  bool operator==(const ProcessEnd&) const = default;
};

/// What an outside implementation made of one program.
struct Reply {
  enum class Kind : std::uint8_t { value, error, undecided, died, timeout, flood, closed_pipe, nonsense };

  Kind kind = Kind::value;
  std::string value;
  std::string output;
  /// False where an error's output cannot be told from its message, or was not given.
  bool has_output = true;
  /// How the implementation misbehaved, or the reason that it gave for an error.
  std::string detail;
  std::optional<ProcessEnd> end;
  /// The first and the last lines of the process's standard error.
  std::string errors;
  /// The value and the output for a reader, if they hold a void or a procedure in an accepted spelling.
  std::optional<Outcome> respelt;
  /// Null if the reply lists none.
  std::shared_ptr<const steps::ReportedSteps> steps;

  bool is_decided() const { return kind == Kind::value || kind == Kind::error; }
  bool is_misbehaviour() const { return !is_decided() && kind != Kind::undecided; }
};

std::string_view name_of(Reply::Kind kind);

/// "exit status 3", "signal 11 (SIGSEGV)" or "ended by Lockstep".
std::string describe(const ProcessEnd& end);

/// On one line, in the manner of an outcome, and without the standard error.
std::string describe(const Reply& reply);

std::string_view trimmed(std::string_view text);

}  // namespace lockstep
