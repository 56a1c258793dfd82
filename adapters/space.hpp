#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "adapters/reply.hpp"
#include "language/dialect.hpp"
#include "language/program.hpp"

namespace lockstep {

struct Adapter;

/// A loop that can run for any number of rounds, and should need no more memory in the
/// last than in the first.
struct SpaceLoop {
  std::string_view name;
  std::string_view source;
  /// For a loop that tests a place which must be a tail call: the form, with □ at that place.
  std::string_view tail_place = {};

  /// The loop as a program of that many rounds. The program's value is 0.
  Program with_rounds(std::uint64_t rounds) const;
};

std::span<const SpaceLoop> space_loops();

/// A leak is growth by both this factor and this many bytes, between a run and one ten times as long.
inline constexpr double leak_ratio = 1.5;
inline constexpr std::uint64_t leak_floor = std::uint64_t{32} << 20;

/// An outside process's peak memory in one loop, at two lengths.
struct Growth {
  struct Run {
    std::uint64_t rounds = 0;
    std::uint64_t peak_bytes = 0;

    double mebibytes() const { return static_cast<double>(peak_bytes) / (1U << 20U); }
  };

  std::string loop;
  /// The program of the longer run.
  Program program;
  Run shorter;
  Run longer;
  /// Set if the longer run did not give the loop's value.
  std::optional<Reply> failure;
  /// The seconds from the start of the first loop to the end of this one.
  double seconds = 0;

  bool leaks() const;
};

/// Runs each loop that is within the adapter's vocabulary and these dialects, a fresh process for each run.
/// After an interruption, gives those that were done. Throws JobError.
std::vector<Growth> measure_growth(const Adapter& adapter, std::span<const Dialect> dialects,
                                   const std::function<bool()>& interrupted = {});

}  // namespace lockstep
