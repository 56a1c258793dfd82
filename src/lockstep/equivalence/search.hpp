#pragma once

#include <array>
#include <optional>
#include <string>

#include "lockstep/jobs/check.hpp"
#include "lockstep/language/parser.hpp"
#include "lockstep/language/parser_variants.hpp"

namespace lockstep::equivalence {

/// A context that tells two terms apart.
struct Distinction {
  /// With □ for the hole. It is for printing: the variable □ is free in it.
  Program context;
  /// The context with each term in its hole, and what the reference machine makes of those.
  std::array<Program, 2> programs;
  std::array<Outcome, 2> outcomes;
};

struct Result {
  std::vector<Dialect> dialects;
  std::uint64_t seed = 0;
  double seconds = 0;
  std::uint64_t contexts = 0;
  /// The contexts that entered their hole, and in which both runs were decided.
  std::uint64_t compared = 0;
  std::optional<Distinction> distinction;
  bool interrupted = false;

  Status status() const;
};

/// Looks for a context that tells the terms apart, and shrinks it. Of the options it takes the dialects, the
/// seed, the count, the time and the jobs. Without dialects it takes the terms' own, or all of them if the
/// terms have no control operators. Throws InputError if a dialect lacks a form that the terms use.
Result distinguish(const OpenTerm& a, const OpenTerm& b, const CheckOptions& options, const Limits& limits);

}  // namespace lockstep::equivalence
