#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "lockstep/language/dialect.hpp"

namespace lockstep {

enum class GeneratorKind : std::uint8_t { typed, scoped };

/// Which programs a run draws.
struct GeneratorOptions {
  /// Empty means all.
  std::vector<Dialect> dialects;
  /// Unset means mostly typed, with some scoped.
  std::optional<GeneratorKind> kind;
  /// No program is larger.
  std::uint32_t max_size = 120;
  std::uint64_t seed = 0;
};

/// Program `number` of the run that `options` describes. It depends on nothing else.
const Expr* generate(Arena& arena, const GeneratorOptions& options, std::uint64_t number);

}  // namespace lockstep
