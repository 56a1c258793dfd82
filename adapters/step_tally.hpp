#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "adapters/adapter.hpp"
#include "oracles/steps/check.hpp"
#include "oracles/tally.hpp"

namespace lockstep {

/// What an outside machine's steps have come to.
struct StepTally {
  /// The oracles that are on.
  std::vector<Tally::OfOracle> oracles;
  std::vector<Tally::Rule> rules;
  std::uint64_t taken = 0;
  /// The states whose meaning the reference could not tell.
  std::uint64_t undecided = 0;
  /// The programs that were no value yet; those of them with no state compared; those whose list was cut.
  std::uint64_t expected = 0;
  std::uint64_t missing = 0;
  std::uint64_t cut = 0;
  /// The replies with a broken step and the right answer.
  std::uint64_t right_answers = 0;

  /// Nothing if the adapter's steps are not checked.
  static std::optional<StepTally> for_adapter(const Adapter& adapter);

  /// The states that the busiest oracle has compared.
  std::uint64_t states() const;

  /// `reported` is null for a reply with no list.
  void add(const steps::ReportedSteps* reported, const steps::StepVerdict& verdict);
  StepTally& operator+=(const StepTally& other);

 private:
  void count_rule(const std::string& name, std::uint64_t count);
};

}  // namespace lockstep
