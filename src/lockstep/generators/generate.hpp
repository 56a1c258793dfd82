#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "lockstep/generators/choices.hpp"
#include "lockstep/generators/vocabulary.hpp"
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
  /// No program uses anything else.
  Vocabulary vocabulary;
  /// The dialects whose forms a `mixed` program may use. Empty means all.
  std::vector<Dialect> mixable;
};

/// Program `number` of the run that `options` describes. It depends on nothing else.
const Expr* generate(Arena& arena, const GeneratorOptions& options, std::uint64_t number);

/// A program from any source of choices. Its size is drawn up to about `reach`, and never passes
/// `options.max_size`. The seed in `options` plays no part.
const Expr* generate(Arena& arena, const GeneratorOptions& options, Choices& choices, std::uint32_t reach);

}  // namespace lockstep
