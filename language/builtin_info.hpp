#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "language/builtin.hpp"

namespace lockstep {

enum class Origin : std::uint8_t { primitive, library, control, internal };

/// What a call with other than `arity` arguments does.
enum class OtherCounts : std::uint8_t { error, unspecified, allowed };

struct BuiltinInfo {
  Builtin builtin;
  std::string_view name;
  Origin origin;
  unsigned arity;
  OtherCounts other_counts;
};

const BuiltinInfo& info(Builtin builtin);

/// Those that a program may name.
std::span<const BuiltinInfo> source_builtins();

/// Looks among `source_builtins`, and knows the long name of call/cc.
std::optional<Builtin> find_builtin(std::string_view name);

}  // namespace lockstep
