#pragma once

#include <functional>
#include <optional>

#include "generators/generate.hpp"
#include "language/program.hpp"
#include "oracles/shapes/traits.hpp"

namespace lockstep {

struct Described {
  Program program;
  Traits traits;
};

struct NeedsOptions {
  /// Cheap. Unset for a program that is not to be tried.
  std::function<std::optional<Traits>(const Expr&)> traits_if_fit;
  /// Slow.
  std::function<bool(const Expr&)> fails;
  std::function<bool()> should_stop;
  GeneratorOptions generator;
  /// Programs that have nothing to do with the witness, smallest first.
  std::span<const Described> strangers;
  /// Taken to be needed, if the witness has them.
  Traits pinned = {};
};

/// The traits of a failing program that the failure needs. It tries other programs that lack each trait. One
/// that fails may show another fault, so a trait is dropped only if those that fail without it have nothing
/// new in common.
Traits needs_of(const Program& witness, const Traits& traits, const NeedsOptions& options);

bool has_all(const Traits& traits, const Traits& needs);

}  // namespace lockstep
