#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "fuzz/campaign/child.hpp"
#include "fuzz/campaign/death.hpp"
#include "fuzz/campaign/folder.hpp"
#include "fuzz/campaign/targets.hpp"

namespace lockstep::campaign {

/// The program that holds the libFuzzer targets, and the limits under which it runs.
struct Fuzzer {
  std::string path;
  /// For one input, in whole seconds.
  unsigned timeout = 30;
  /// For one process, in bytes. A run of a machine may take 1G, and an oracle watches two.
  std::size_t memory = std::size_t{4} << 30;

  /// The command-line flags that select the target and set the limits.
  std::vector<std::string> flags(const Target& target, const Settings& settings) const;

  /// Starts a process that runs `inputs`, and then mutants until it is asked to stop.
  std::unique_ptr<Child> start(const Target& target, const Settings& settings,
                               std::span<const std::string> inputs, std::uint32_t seed) const;

  /// Runs one input in a fresh process, and waits. A trace with symbols takes far longer than one without.
  std::optional<Death> death_on(const Target& target, const Settings& settings, const std::string& input,
                                bool with_symbols) const;

  /// The seconds of silence after which a target is taken to be stuck where libFuzzer's time-out cannot fire.
  double longest_silence() const { return 2.0 * timeout + 60; }

  FindingRecord record_of(const Death& death, const Target& target, const Settings& settings,
                          const std::string& input) const;
};

/// The fuzzer's path: $LOCKSTEP_FUZZER, or else the fuzzer that was built or installed with this program.
std::optional<std::string> find_fuzzer();

/// Replayers that use `invocation`, and the fuzzer that `find_fuzzer` gives, if there is one.
Replayers replayers_for(std::string invocation);

/// The corpus/ that this program was built or installed with.
std::optional<std::string> find_seed_corpus();

}  // namespace lockstep::campaign
