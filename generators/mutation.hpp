#pragma once

#include <vector>

#include "generators/generate.hpp"
#include "language/program.hpp"
#include "language/syntax_builder.hpp"

namespace lockstep {

/// Makes programs out of other programs, on the syntax tree. A result is closed, well formed, and one that
/// `admits` accepts; it depends on the choices alone, and may share nodes with its parents and the mutator.
class Mutator {
 public:
  /// The seed in `options` plays no part.
  explicit Mutator(GeneratorOptions options);

  /// Whether the program is within the dialects, the vocabulary and the size of the options.
  bool admits(const Expr& program) const;

  /// A newly generated program, which is not derived from any other.
  const Expr* fresh(Arena& arena, Choices& choices) const;

  /// Differs from `program` by one edit. Now and then, and where no edit will do, it is a fresh one.
  const Expr* mutate(Arena& arena, Choices& choices, const Expr& program) const;

  /// `program` with a part of `donor` in it, or around a part of it. Null if none was found to fit.
  const Expr* cross(Arena& arena, Choices& choices, const Expr& program, const Expr& donor) const;

 private:
  bool is_progress(const Expr* candidate, const Expr& program) const;
  bool fits_a_dialect(Features features) const;
  const Expr* edit(const Syntax& syntax, Choices& choices, const Expr& program) const;
  const Expr* small_part(Arena& arena, Choices& choices, Features features) const;

  GeneratorOptions options_;
  std::vector<Program> wrappers_;
};

}  // namespace lockstep
