#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "reports/conclusion.hpp"

// The results of the commands that do not give a `Report`.

namespace lockstep {

/// One program on every machine of a plan that can run it.
struct Comparison {
  Dialect dialect;
  std::vector<Answer> answers;
  std::optional<Finding> finding;
  /// Set if there is an outside implementation, whose answer comes last.
  std::optional<OutsideTally> outside;
  /// The seeded fault that was switched on, or empty.
  std::string seeded_fault = {};

  Conclusion conclusion() const;
  Status status() const { return conclusion().status; }
};

/// A run of `scapi` that has been saved at its first capture.
struct SuspendedRun {
  Dialect dialect;
  /// The run up to the capture. Its outcome has only the output so far.
  Answer answer;
  std::string file;
  std::size_t bytes;
};

/// A program in an intermediate form that some machines run: core, prompts, CPS or bytecode.
struct Stage {
  std::string name;
  std::string text;
};

/// The names of one kind that Lockstep knows, each with what it is.
struct Listing {
  struct Entry {
    std::string name;
    std::string summary;
  };

  std::string kind;
  std::vector<Entry> entries;
};

/// A conformance suite that has been written.
struct Suite {
  std::string folder;
  std::uint64_t seed = 0;
  /// True if the programs went through an adapter's template, each with a .expected or .error file beside it.
  /// False if they are case files.
  bool is_through_template = false;
  /// The paths of the programs' files.
  std::vector<std::string> files;
  std::uint64_t errors = 0;
  /// How many programs there are in each dialect.
  std::map<std::string, std::uint64_t> dialects;
};

namespace equivalence {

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

}  // namespace equivalence
}  // namespace lockstep
