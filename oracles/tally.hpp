#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "language/outcome.hpp"

namespace lockstep {

/// What has been checked. It owns its names, so it outlives its plan.
struct Tally {
  struct Rule {
    std::string name;
    std::uint64_t count = 0;
  };

  struct OfMachine {
    std::string name;
    std::uint64_t programs = 0;
    std::uint64_t undecided = 0;
    std::vector<Rule> rules;
    /// The undecided runs, by their `Reason`.
    std::array<std::uint64_t, enum_size<Reason>> undecided_by{};
  };

  struct OfOracle {
    std::string name;
    /// The number of programs that the oracle applied to.
    std::uint64_t programs = 0;
    std::uint64_t checks = 0;
    std::uint64_t failures = 0;
    /// The programs on which it was given up part of the way, for lack of memory.
    std::uint64_t out_of_memory = 0;
  };

  std::uint64_t programs = 0;
  std::uint64_t nodes = 0;
  std::uint64_t steps = 0;
  /// Programs, by `Ending`. One is undecided if no machine decided it.
  std::array<std::uint64_t, enum_size<Ending>> outcomes{};
  std::vector<OfMachine> machines;
  std::vector<OfOracle> oracles;

  /// Adds by name, so the two need not come from one plan.
  Tally& operator+=(const Tally& other);

  /// Over all the oracles.
  std::uint64_t checks() const;

  /// Why these counts do not amount to a pass, or nothing if they do.
  std::string vacuity() const;
};

}  // namespace lockstep
