// How small, how soon and in how many runs the shrinker ends, for each seeded fault and from many seeds.
//
//     bench_shrinking [SEEDS [PART-OF-A-FAULT'S-NAME]]

#include <algorithm>
#include <charconv>

#include <fmt/format.h>

#include "fuzz/findings/same_failure.hpp"
#include "fuzz/hunt.hpp"
#include "language/parser.hpp"
#include "language/printer.hpp"
#include "oracles/harness.hpp"
#include "support/stopwatch.hpp"

using namespace lockstep;

namespace {

constexpr double seconds_to_find = 10;
constexpr double near_enough = 1.5;

struct Sighting {
  Program program;
  Failure failure;
};

std::optional<Sighting> first_failure(const Plan& plan, const GeneratorOptions& options) {
  Harness harness(plan);
  Arena arena;
  const Stopwatch stopwatch;
  for (std::uint64_t number = 0; stopwatch.seconds() < seconds_to_find; ++number) {
    arena.reset();
    const Expr& program = *generate(arena, options, number);
    const auto failures = harness.test(program, number);
    if (!failures.empty()) return Sighting{Program::copy_of(program), failures.front()};
  }
  return std::nullopt;
}

Shrunk shrink_as(bool is_slow, const Plan& plan, const Sighting& sighting) {
  SameFailure same(plan, sighting.program, sighting.failure);
  ShrinkOptions options = same.shrink_options();
  if (is_slow) options.is_slow = true;
  return shrink(sighting.program, options);
}

double quantile(std::vector<double> values, double share) {
  std::ranges::sort(values);
  return values.empty() ? 0
                        : values[static_cast<std::size_t>(share * static_cast<double>(values.size() - 1))];
}

bool is_near(const Program& result, std::size_t smallest_known) {
  return static_cast<double>(result.size()) <= near_enough * static_cast<double>(smallest_known);
}

/// The shrinks of one kind: as against a machine, or as against a slow implementation.
struct Totals {
  bool is_slow;
  std::vector<double> seconds = {};
  std::vector<double> runs = {};
  int near_from_every_seed = 0;
  int near_in_the_median = 0;

  /// Gives the results, smallest first.
  std::vector<Program> shrink_all(const Plan& plan, std::span<const Sighting> sightings) {
    std::vector<Program> results;
    for (const Sighting& sighting : sightings) {
      const Stopwatch stopwatch;
      const Shrunk shrunk = shrink_as(is_slow, plan, sighting);
      seconds.push_back(stopwatch.seconds());
      runs.push_back(static_cast<double>(shrunk.attempts));
      results.push_back(shrunk.program);
    }
    std::ranges::stable_sort(results, {}, &Program::size);
    return results;
  }

  void score(std::span<const Program> results, std::size_t smallest_known) {
    const Program& median = results[(results.size() - 1) / 2];
    near_from_every_seed += is_near(results.back(), smallest_known) ? 1 : 0;
    near_in_the_median += is_near(median, smallest_known) ? 1 : 0;
    fmt::print("  {:3} {:3} {:3}", results.front().size(), median.size(), results.back().size());
  }

  void print_summary(int faults) const {
    fmt::print(
        "{}: within {} times the smallest known for {} of {} faults from every seed, and {} in the median\n",
        is_slow ? "slow" : "fast", near_enough, near_from_every_seed, faults, near_in_the_median);
    fmt::print("  median {:.3f} s and {} runs; nine in ten within {:.3f} s and {} runs\n",
               quantile(seconds, 0.5), quantile(runs, 0.5), quantile(seconds, 0.9), quantile(runs, 0.9));
  }
};

}  // namespace

int main(int argc, char** argv) {
  const std::vector<std::string_view> words(argv + 1, argv + argc);
  std::uint64_t seeds = 20;
  if (!words.empty() &&
      (std::from_chars(words[0].begin(), words[0].end(), seeds).ptr != words[0].end() || seeds == 0)) {
    fmt::print(stderr, "usage: bench_shrinking [SEEDS [PART-OF-A-FAULT'S-NAME]]\n");
    return 2;
  }
  Totals fast{false};
  Totals slow{true};
  int faults = 0;
  fmt::print("{:44} witness  slow: least, median, most; fast: the same\n", "fault");
  for (const Fault& fault : all_faults()) {
    if (words.size() > 1 && fault.name.find(words[1]) == std::string_view::npos) continue;
    ++faults;
    const Plan plan = plan_for(fault);
    const Program known = parse_program(fault.witness);
    // The shrinker never leaves a program's dialect, so only a witness in the same one is a fair measure.
    const Dialect dialect = dialect_of(features_of(known.root()));
    std::vector<Sighting> sightings;
    for (std::uint64_t seed = 1; seed <= seeds && sightings.size() + 1 == seed; ++seed) {
      if (auto sighting = first_failure(plan, {.dialects = {dialect}, .seed = seed}))
        sightings.push_back(std::move(*sighting));
    }
    const std::size_t witness = known.size();
    fmt::print("{:48} {:3}", fault.name, witness);
    if (sightings.size() < seeds) {
      fmt::print("  not found from seed {}\n", sightings.size() + 1);
      continue;
    }
    const std::vector<Program> as_slow = slow.shrink_all(plan, sightings);
    const std::vector<Program> as_fast = fast.shrink_all(plan, sightings);
    const std::size_t smallest =
        std::min<std::size_t>({witness, as_slow.front().size(), as_fast.front().size()});
    slow.score(as_slow, smallest);
    fast.score(as_fast, smallest);
    fmt::print("  {}\n", is_near(as_fast.back(), smallest) ? "" : print(as_fast.back().root()));
    std::fflush(stdout);
  }
  fast.print_summary(faults);
  slow.print_summary(faults);
}
