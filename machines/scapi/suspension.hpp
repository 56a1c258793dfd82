#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "language/limits.hpp"
#include "language/outcome.hpp"
#include "language/syntax.hpp"

// Stopping `scapi` at its first capture, and going on in another process.

namespace lockstep::scapi {

/// The part of a run that one process made. The counts are of that part; the output is all there has been.
struct Leg {
  Outcome outcome;
  std::uint64_t steps = 0;
  std::size_t max_depth = 0;
  std::uint64_t words_copied = 0;
};

struct Suspension {
  /// A whole file. Unset if the run ended, or met a limit, before any capture.
  std::optional<std::string> bytes;
  /// If there are bytes, its outcome has only the output so far.
  Leg leg;
};

/// Runs the program to its first take, shift, control or call/cc. An abort or a throw captures nothing.
Suspension suspend(const Expr& program, const Limits& limits);

/// Goes on to the outcome that an unbroken run has. Throws InputError, with the cause, if the bytes are cut
/// short, damaged, of another format version or for another program.
Leg resume(const Expr& program, std::string_view bytes, const Limits& limits);

/// The file with its length and checksum made right, so that a fuzzer gets past them.
std::string with_checksum_repaired(std::string file);

}  // namespace lockstep::scapi
