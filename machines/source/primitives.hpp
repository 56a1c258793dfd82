#pragma once

#include <span>

#include "language/runtime.hpp"
#include "language/value.hpp"

// The builtins of the machine `source`. They share no code with δ or with the library that `lower` writes,
// and no column of the table of builtins, so that a mistake in any of those shows as a disagreement.

namespace lockstep::source {

/// How many arguments a builtin takes, and what becomes of a call with another number.
struct Arity {
  std::size_t count;
  /// For a call that names the builtin. `Reason::none` means that any number will do.
  Reason if_named;
  /// For a call of it as a value.
  Reason if_passed;
};

Arity arity_of(Builtin builtin);

/// The result of a builtin that calls no procedure, for a number of arguments that it takes. Null if there is
/// none: the run has then ended.
Value apply_primitive(Runtime& run, Builtin builtin, std::span<const Value> arguments);

/// Whether the value is a proper list. If it is not, the run ends as unspecified.
bool require_list(Runtime& run, Value value);

}  // namespace lockstep::source
