#include "oracles/answers.hpp"

#include <algorithm>

#include "oracles/verdict.hpp"

namespace lockstep {
namespace {

Failure between(const Run& a, const Run& b, std::string_view cause) {
  const auto [first, second] = std::minmax(a.machine, b.machine);
  return {.machines = {std::string(first->name), std::string(second->name)}, .cause = std::string(cause)};
}

/// The nearest earlier run that `suits`, so that a failure names two neighbours.
template <class Suits>
const Run* nearest_before(std::span<const Run> runs, std::size_t position, Suits suits) {
  while (position > 0) {
    if (suits(runs[--position])) return &runs[position];
  }
  return nullptr;
}

std::optional<Failure> compare(const Run& a, const Run& b) {
  const bool one_runs_the_source =
      a.machine->start_from_source != nullptr || b.machine->start_from_source != nullptr;
  const bool compares_reasons =
      a.term == b.term || (one_runs_the_source && a.keeps_reasons && b.keeps_reasons);
  const auto conflict = conflict_between(a.outcome, b.outcome, compares_reasons);
  return conflict ? std::optional(between(a, b, *conflict)) : std::nullopt;
}

// Agreement is transitive, so neighbours suffice.
Verdict check_decided(std::span<const Run> runs) {
  Verdict verdict;
  const auto is_decided = [](const Run& run) { return run.outcome.decided(); };
  for (std::size_t i = 0; i < runs.size() && !verdict.failure; ++i) {
    const Run* const neighbour = is_decided(runs[i]) ? nearest_before(runs, i, is_decided) : nullptr;
    if (neighbour == nullptr) continue;
    ++verdict.checks;
    verdict.failure = compare(*neighbour, runs[i]);
    if (verdict.failure || runs[i].outcome.ending() != Ending::error) continue;
    const Run* const twin =
        nearest_before(runs, i, [&](const Run& run) { return is_decided(run) && run.term == runs[i].term; });
    // A term that no earlier machine ran is held against the first run, which is the reference's.
    verdict.failure = compare(twin != nullptr ? *twin : runs[0], runs[i]);
  }
  return verdict;
}

// Outputs are prefixes of one another exactly when each is a prefix of the longest.
std::optional<Failure> check_undecided(std::span<const Run> runs) {
  const auto length = [](const Run& run) { return run.outcome.output.size(); };
  const Run& longest = *std::ranges::max_element(runs, {}, length);
  for (const Run& run : runs) {
    if (run.loops) {
      const auto finished = [](const Run& other) {
        return is_machine_limit(other.outcome.reason) ? UINT64_MAX : other.steps;
      };
      return between(*std::ranges::min_element(runs, {}, finished), run,
                     "one finishes and the other does not");
    }
    if (run.outcome.decided() && longest.outcome.decided()) continue;
    if (auto failure = compare(longest, run)) return failure;
  }
  return std::nullopt;
}

[[gnu::noinline]] Verdict check_each(std::span<const Run> runs) {
  Verdict verdict = check_decided(runs);
  if (!verdict.failure) verdict.failure = check_undecided(runs);
  return verdict;
}

/// The usual case, in which no rule about who is compared with whom can matter.
bool are_decided_alike(std::span<const Run> runs) {
  const auto is_as_first = [&](const Run& run) { return run.outcome == runs[0].outcome; };
  return runs[0].outcome.decided() && std::ranges::all_of(runs.subspan(1), is_as_first);
}

Verdict check(Trial& trial, const Oracle& /*oracle*/, const Subjects& /*subjects*/) {
  const std::span<const Run> runs = trial.runs();
  return are_decided_alike(runs) ? Verdict{.checks = runs.size() - 1} : check_each(runs);
}

}  // namespace

std::optional<std::string_view> conflict_between(const Outcome& a, const Outcome& b, bool compare_reasons) {
  if (!a.decided() || !b.decided()) {
    if (a.output.starts_with(b.output) || b.output.starts_with(a.output)) return std::nullopt;
    return "the outputs differ";
  }
  if (a.ending() != b.ending()) return "one gives a value and the other an error";
  if (a.value != b.value) return "the values differ";
  if (a.output != b.output) return "the outputs differ";
  if (compare_reasons && a.reason != b.reason) return "the reasons for the error differ";
  return std::nullopt;
}

constinit const Oracle answers_oracle{
    .name = "answers",
    .kind = OracleKind::answers,
    .summary = "all machines give the same outcome, value and output, and none loops where another finishes",
    .check = check,
    .applies = [](Trial& trial) { return trial.runs().size() >= 2; },
};

}  // namespace lockstep
