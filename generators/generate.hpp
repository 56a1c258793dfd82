#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "generators/choices.hpp"
#include "generators/vocabulary.hpp"
#include "language/dialect.hpp"

namespace lockstep {

enum class GeneratorKind : std::uint8_t { typed, scoped, exhaustive, cps };

/// In the order of the enumeration.
std::span<const std::string_view> generator_names();

/// Throws InputError, with the nearest name, if there is none.
GeneratorKind generator_kind_named(std::string_view name);

/// Which programs a run draws.
struct GeneratorOptions {
  /// Empty means all.
  std::vector<Dialect> dialects;
  /// Unset means mostly typed, with some scoped and, in `callcc`, a few cps.
  std::optional<GeneratorKind> kind;
  /// No program is larger.
  std::uint32_t max_size = 120;
  std::uint64_t seed = 0;
  /// No program uses anything else.
  Vocabulary vocabulary;
  /// The dialects whose forms a `mixed` program may use. Empty means all.
  std::vector<Dialect> mixable;

  bool operator==(const GeneratorOptions&) const = default;
};

/// Program `number` of the run that `options` describes. It depends on nothing else.
const Expr* generate(Arena& arena, const GeneratorOptions& options, std::uint64_t number);

/// How many programs the run has, after which its numbers start again. Nothing if it has no end: only
/// `exhaustive` has one, and only if 64 bits can number its programs.
std::optional<std::uint64_t> program_count(const GeneratorOptions& options);

/// What programs 0 to `programs` - 1 of an `exhaustive` run are: "every closed program up to size 7 …", and
/// then a line for each grammar. Empty for any other generator.
std::string what_was_enumerated(const GeneratorOptions& options, std::uint64_t programs);

/// A program from any source of choices. Its size is drawn up to about `reach`, and never passes
/// `options.max_size`. The seed in `options` plays no part.
const Expr* generate(Arena& arena, const GeneratorOptions& options, Choices& choices, std::uint32_t reach);

}  // namespace lockstep
