#pragma once

#include "fuzz/findings/causes.hpp"

namespace lockstep {

/// Draws the programs for an outside implementation. For one thread.
class OutsidePrograms {
 public:
  /// The judge counts what is kept back.
  OutsidePrograms(const Lineup& lineup, const GeneratorOptions& options, Causes& causes, Judge& judge);

  struct Drawn {
    const Expr* program;
    /// Unset if it is not to be sent.
    std::optional<Question> question;
  };

  /// The program of that number. If that relies on what the implementation does not promise, or would only
  /// show a fault that has been seen often enough, another is drawn in its place.
  Drawn draw(Arena& arena, std::uint64_t number, std::uint64_t programs_sent);

  /// For a program from elsewhere.
  Drawn take(const Expr& program, std::uint64_t programs_sent);

 private:
  KeptBack why_not(const Expr& program, std::uint64_t programs_sent);
  Drawn accept(const Expr& program, const KeptBack& kept);

  const Adapter& adapter_;
  const GeneratorOptions& options_;
  Causes& causes_;
  Judge& judge_;
  Harness reference_;
};

}  // namespace lockstep
