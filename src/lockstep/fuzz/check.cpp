#include "lockstep/fuzz/check.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <map>
#include <mutex>

#include "lockstep/oracles/harness.hpp"
#include "lockstep/support/errors.hpp"
#include "lockstep/support/stopwatch.hpp"

namespace lockstep {
namespace {

/// Positions that a worker takes at once. It always finishes them, so what was checked has no gaps.
constexpr std::uint64_t batch = 16;

/// The first program that failed for some cause.
struct Sighting {
  std::uint64_t position;
  double seconds;
  Program program;
  Failure failure;
  std::uint64_t occurrences;
};

class Search {
 public:
  Search(const Plan& plan, const CheckOptions& options)
      : plan_(plan),
        options_(options),
        total_(options.count ? options.shard.share_of(*options.count) : UINT64_MAX),
        end_(total_) {}

  Tally work() {
    Harness harness(plan_);
    Arena arena;
    try {
      while (!is_out_of_time()) {
        const std::uint64_t first = next_.fetch_add(batch);
        for (std::uint64_t position = first; position < first + batch; ++position) {
          if (position >= end_ || is_interrupted()) return harness.tally();
          arena.release();
          const std::uint64_t number = options_.shard.number_at(position);
          const Expr& program = *generate(arena, options_.generator, number);
          const std::span<const Failure> failures = harness.test(program, number);
          if (!failures.empty()) note(position, program, failures);
        }
      }
    } catch (...) {
      end_ = 0;
      throw;
    }
    return harness.tally();
  }

  Progress progress() {
    const std::uint64_t programs = std::min(next_.load(), total_);
    const double by_time = options_.seconds ? seconds() / *options_.seconds : 0;
    const double by_count =
        static_cast<double>(programs) / static_cast<double>(std::max<std::uint64_t>(total_, 1));
    const std::lock_guard lock(mutex_);
    return {programs, seconds(), std::min(1.0, std::max(by_time, by_count)), sightings_.size()};
  }

  /// In the order of their programs. Call it once the workers have ended.
  std::vector<Sighting> sightings() const {
    std::vector<Sighting> all;
    all.reserve(sightings_.size());
    for (const auto& [cause, sighting] : sightings_) all.push_back(sighting);
    std::ranges::sort(all, {}, &Sighting::position);
    return all;
  }

  double seconds() const { return stopwatch_.seconds(); }
  bool is_interrupted() const { return options_.interrupted && options_.interrupted(); }

 private:
  bool is_out_of_time() const { return options_.seconds && seconds() >= *options_.seconds; }

  void note(std::uint64_t position, const Expr& program, std::span<const Failure> failures) {
    const std::string cause = options_.keep_going ? cause_of(failures) : "";
    const std::lock_guard lock(mutex_);
    if (!options_.keep_going && position < end_) end_ = position;
    const auto known = sightings_.find(cause);
    const std::uint64_t occurrences =
        known != sightings_.end() && options_.keep_going ? ++known->second.occurrences : 1;
    if (known != sightings_.end() && known->second.position < position) return;
    sightings_.insert_or_assign(
        cause, Sighting{position, seconds(), Program::copy_of(program), failures.front(), occurrences});
  }

  const Plan& plan_;
  const CheckOptions& options_;
  const std::uint64_t total_;
  Stopwatch stopwatch_;
  std::atomic<std::uint64_t> next_ = 0;
  std::atomic<std::uint64_t> end_;
  std::mutex mutex_;
  std::map<std::string, Sighting> sightings_;
};

void choose_dialects(const Plan& plan, std::vector<Dialect>& chosen) {
  for (const Dialect dialect : chosen) {
    if (plan.checks(info(dialect).features)) continue;
    throw InputError("with these machines and oracles, nothing would check a program in the dialect " +
                     std::string(info(dialect).name));
  }
  if (!chosen.empty()) return;
  for (const DialectInfo& row : dialects()) {
    if (plan.checks(row.features)) chosen.push_back(row.dialect);
  }
  if (chosen.empty())
    throw InputError(
        "with these machines and oracles, nothing would be checked; comparing answers takes two machines");
}

}  // namespace

Report check(const Plan& plan, CheckOptions options) {
  choose_dialects(plan, options.generator.dialects);
  Search search(plan, options);
  std::vector<std::future<Tally>> workers;
  workers.reserve(options.jobs);
  for (unsigned job = 0; job < options.jobs; ++job)
    workers.push_back(std::async(std::launch::async, &Search::work, &search));

  Report report{.job = Report::Job::check, .seed = options.generator.seed};
  for (std::future<Tally>& worker : workers) {
    while (worker.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
      if (options.on_progress) options.on_progress(search.progress());
    }
    report.tally += worker.get();
  }

  for (const Sighting& sighting : search.sightings()) {
    Finding finding = investigate(plan, sighting.program, sighting.failure, options.interrupted);
    finding.origin = "program " + std::to_string(options.shard.number_at(sighting.position)) + " of seed " +
                     std::to_string(options.generator.seed);
    finding.seconds = sighting.seconds;
    finding.programs = sighting.position + 1;
    finding.occurrences = sighting.occurrences;
    report.findings.push_back(std::move(finding));
  }
  report.seconds = search.seconds();
  report.interrupted = search.is_interrupted();
  const std::string vacuity = report.tally.vacuity();
  if (report.findings.empty() && !vacuity.empty()) report.problems.push_back(vacuity);
  return report;
}

}  // namespace lockstep
