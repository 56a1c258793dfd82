#include "fuzz/check.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <future>
#include <map>
#include <mutex>
#include <variant>

#include "fuzz/drawing.hpp"
#include "fuzz/findings/investigate.hpp"
#include "fuzz/findings/outside.hpp"
#include "fuzz/outside_programs.hpp"
#include "language/syntax_builder.hpp"
#include "oracles/harness.hpp"
#include "support/errors.hpp"
#include "support/stopwatch.hpp"

namespace lockstep {
namespace {

/// How many programs a worker claims at once. It finishes them even if time is up, so the
/// checked range has no gaps.
constexpr std::uint64_t batch = 16;

/// Programs grow with their numbers. An outside implementation gets through few, so it skips some, to reach
/// the full size sooner.
constexpr std::uint64_t stride_against = 8;

/// In seconds.
constexpr double least_overrun = 5;

/// The first program that failed for some cause.
struct Sighting {
  std::uint64_t position;
  double seconds;
  Program program;
  std::variant<Failure, Ruling> objection;
  std::uint64_t occurrences;
};

class Search {
 public:
  Search(const Lineup& lineup, const CheckOptions& options, Causes* causes)
      : lineup_(lineup),
        options_(options),
        total_(options.count ? options.shard.share_of(*options.count) : UINT64_MAX),
        end_(total_),
        causes_(causes) {}

  void use(Causes& causes) { causes_ = &causes; }

  /// What one worker checked.
  struct Share {
    Tally tally;
    std::optional<OutsideTally> outside;
  };

  Share work() {
    Harness harness(lineup_.plan);
    std::unique_ptr<Judge> judge;
    try {
      if (lineup_.against) {
        judge = std::make_unique<Judge>(*lineup_.against, [this] { return must_stop(); });
        causes_->take_unrepeated_from(*judge);
        work_against(harness, *judge);
      } else {
        work_alone(harness);
      }
    } catch (const Interrupted&) {
      end_ = 0;
    } catch (...) {
      end_ = 0;
      throw;
    }
    if (judge) publish(*judge);
    return {harness.tally(), judge ? std::optional(judge->tally()) : std::nullopt};
  }

  Progress progress() {
    const std::uint64_t programs = std::min(next_.load(), total_);
    const double by_time = options_.seconds ? seconds() / *options_.seconds : 0;
    const double by_count =
        static_cast<double>(programs) / static_cast<double>(std::max<std::uint64_t>(total_, 1));
    const std::lock_guard lock(mutex_);
    Progress progress{programs, seconds(), std::min(1.0, std::max(by_time, by_count)), sightings_.size()};
    if (causes_ == nullptr) return progress;
    progress.causes = causes_->all();
    progress.findings +=
        std::ranges::count_if(progress.causes, [](const Cause& cause) { return cause.finding.has_value(); });
    for (const auto& [judge, tally] : tallies_)
      (progress.outside ? *progress.outside : progress.outside.emplace()) += tally;
    return progress;
  }

  std::string origin_at(std::uint64_t position) const {
    return "program " + std::to_string(options_.shard.number_at(position)) + " of seed " +
           std::to_string(options_.generator.seed) +
           (is_overdue() ? "; shrunk only until the time ran out" : "");
  }

  /// The sightings, in the order of their programs. Call this only after the workers have ended.
  std::vector<Sighting> sightings() const {
    std::vector<Sighting> all;
    all.reserve(sightings_.size());
    for (const auto& [cause, sighting] : sightings_) all.push_back(sighting);
    std::ranges::sort(all, {}, &Sighting::position);
    return all;
  }

  double seconds() const { return stopwatch_.seconds(); }
  bool is_interrupted() const { return options_.interrupted && options_.interrupted(); }
  bool must_stop() const { return is_interrupted() || is_overdue(); }

  /// Whether the time, and the overrun that is allowed for confirming and shrinking, are both used up.
  bool is_overdue() const {
    if (!options_.seconds || !options_.keeps_to_time) return false;
    const double timeout = lineup_.against ? lineup_.against->timeout : 0;
    return seconds() >=
           *options_.seconds + std::max({least_overrun, *options_.seconds / 10, 3 * timeout + 1});
  }

 private:
  /// A time that the user did not ask for is all for searching.
  bool is_out_of_time() const {
    if (options_.is_over && options_.is_over()) return true;
    return options_.seconds &&
           seconds() - (options_.keeps_to_time ? 0 : seconds_shrinking_.load()) >= *options_.seconds;
  }

  void work_alone(Harness& harness) {
    Arena arena;
    std::array<const Expr*, batch> programs{};
    while (!is_out_of_time()) {
      const std::uint64_t first = next_.fetch_add(batch);
      // The code of the generators and that of the machines do not fit the processor's cache together.
      arena.release();
      for (std::uint64_t i = 0; i < batch && first + i < end_; ++i)
        programs[i] = draw_program(arena, options_.generator, options_.shard.number_at(first + i));
      for (std::uint64_t i = 0; i < batch; ++i) {
        if (first + i >= end_ || is_interrupted()) return;
        passes_machines(harness, *programs[i], first + i);
      }
    }
  }

  /// Claims only as many programs at a time as one outside process can run, since each is slow and every
  /// claimed program must be finished.
  void work_against(Harness& harness, Judge& judge) {
    OutsidePrograms programs(lineup_, options_.generator, *causes_, judge);
    Arena arena;
    // However long the implementation takes to start, it gets a program.
    for (bool is_first = true; next_ < end_ && !is_interrupted() && (is_first || !is_out_of_time());
         is_first = false) {
      arena.release();
      std::vector<Question> questions;
      std::vector<std::pair<std::uint64_t, const Expr*>> asked;
      const std::uint64_t count = options_.generator.kind == GeneratorKind::long_run ? 1 : judge.appetite();
      const std::uint64_t first = next_.fetch_add(count);
      for (std::uint64_t position = first; position < first + count && position < end_; ++position) {
        auto [program, question] = drawn_at(position, programs, arena);
        if (!passes_machines(harness, *program, position) || !question) continue;
        questions.push_back(*std::move(question));
        asked.emplace_back(position, program);
      }
      judge.rule_each(questions, [&](std::size_t index, const Ruling& ruling) {
        const auto [position, program] = asked[index];
        if (ruling.objects()) {
          publish(judge);
          note_outside(position, *program, ruling);
        }
        return position < end_ && !is_out_of_time();
      });
      publish(judge);
    }
  }

  OutsidePrograms::Drawn drawn_at(std::uint64_t position, OutsidePrograms& programs, Arena& arena) const {
    if (options_.chosen_program && position % 2 == 1) {
      if (const std::optional<Program> chosen = options_.chosen_program())
        return programs.take(*Syntax(arena).clone(chosen->root()), position);
    }
    const bool strides = options_.generator.kind != GeneratorKind::exhaustive;
    return programs.draw(arena, options_.shard.number_at(position) * (strides ? stride_against : 1),
                         position);
  }

  void publish(const Judge& judge) {
    const std::lock_guard lock(mutex_);
    tallies_[&judge] = judge.tally();
  }

  /// The search goes on only once the failure's cause is known, since that steers it.
  void note_outside(std::uint64_t position, const Expr& program, const Ruling& ruling) {
    if (!options_.keep_going && lineup_.known.empty()) return note(position, program, ruling, "");
    if (position >= end_) return;
    const double seen = seconds();
    const bool is_known = causes_->place({Program::copy_of(program), ruling}, [&](Finding& finding) {
      finding.origin = origin_at(position);
      finding.seconds = seen;
      finding.programs = position + 1;
    });
    seconds_shrinking_ += (seconds() - seen) / options_.jobs;
    if (!is_known && !options_.keep_going) end_ = 0;
  }

  bool passes_machines(Harness& harness, const Expr& program, std::uint64_t position) {
    const std::span<const Failure> failures = harness.test(program, options_.shard.number_at(position));
    if (!failures.empty()) note(position, program, failures.front(), cause_of(failures));
    return failures.empty();
  }

  void note(std::uint64_t position, const Expr& program, std::variant<Failure, Ruling> objection,
            std::string cause) {
    if (!options_.keep_going) cause.clear();
    const std::lock_guard lock(mutex_);
    if (!options_.keep_going && position < end_) end_ = position;
    const auto known = sightings_.find(cause);
    const std::uint64_t occurrences =
        known != sightings_.end() && options_.keep_going ? ++known->second.occurrences : 1;
    if (known != sightings_.end() && known->second.position < position) return;
    sightings_.insert_or_assign(
        cause, Sighting{position, seconds(), Program::copy_of(program), std::move(objection), occurrences});
  }

  const Lineup& lineup_;
  const CheckOptions& options_;
  const std::uint64_t total_;
  Stopwatch stopwatch_;
  std::atomic<std::uint64_t> next_ = 0;
  std::atomic<std::uint64_t> end_;
  /// Null without an outside implementation.
  Causes* causes_;
  std::atomic<double> seconds_shrinking_ = 0;
  std::mutex mutex_;
  std::map<const Judge*, OutsideTally> tallies_;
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

Report search_programs(const Lineup& lineup, CheckOptions options, Causes* causes = nullptr) {
  if (const std::optional<std::uint64_t> all = program_count(options.generator))
    options.count = std::min(options.count.value_or(*all), *all);
  std::optional<Causes> own_causes;
  Search search(lineup, options, causes);
  const auto must_stop = [&] { return search.must_stop(); };
  if (lineup.against && causes == nullptr) search.use(*(causes = &own_causes.emplace(lineup, must_stop)));
  std::vector<std::future<Search::Share>> workers;
  workers.reserve(options.jobs);
  for (unsigned job = 0; job < options.jobs; ++job)
    workers.push_back(std::async(std::launch::async, &Search::work, &search));

  Report report{.job = Report::Job::check, .seed = options.generator.seed};
  std::optional<OutsideTally> outside;
  for (std::future<Search::Share>& worker : workers) {
    while (worker.wait_for(std::chrono::milliseconds(100)) != std::future_status::ready) {
      if (options.on_progress) options.on_progress(search.progress());
    }
    const Search::Share share = worker.get();
    report.tally += share.tally;
    if (share.outside) (outside ? *outside : outside.emplace()) += *share.outside;
  }
  if (options.on_progress && lineup.against) options.on_progress(search.progress());

  if (causes != nullptr && outside) {
    outside->known = causes->known();
    report.add(*outside);
    for (const Cause& cause : causes->all()) {
      if (cause.finding) report.findings.push_back(*cause.finding);
    }
  }
  for (const Sighting& sighting : search.sightings()) {
    const Ruling* const ruling = std::get_if<Ruling>(&sighting.objection);
    Finding finding =
        ruling != nullptr
            ? investigate(lineup, sighting.program, *ruling, {.should_stop = must_stop, .takes_any = true})
            : investigate(lineup.plan, sighting.program, std::get<Failure>(sighting.objection),
                          within(lineup.shrink_seconds, must_stop));
    finding.origin = search.origin_at(sighting.position);
    finding.seconds = sighting.seconds;
    finding.programs = sighting.position + 1;
    finding.occurrences = sighting.occurrences;
    report.findings.push_back(std::move(finding));
  }
  if (options.shard.count == 1 && report.findings.empty() && !search.is_interrupted())
    report.enumerated = what_was_enumerated(options.generator, report.tally.programs);
  report.seconds = search.seconds();
  report.interrupted = search.is_interrupted();
  if (search.is_overdue() && report.outside && report.outside->sent() == 0)
    report.problems.push_back(report.outside->name + " answered no program before the time ran out");
  report.note_fault_of(lineup.plan);
  return report;
}

}  // namespace

void narrow_to(const Plan& plan, GeneratorOptions& options) {
  choose_dialects(plan, options.dialects);
  if (!plan.checks(every_feature) && !mix_only_lowered(options)) std::erase(options.dialects, Dialect::mixed);
}

Report check(const Lineup& lineup, CheckOptions options, Causes* causes) {
  if (!lineup.against) {
    if (options.generator.kind == GeneratorKind::long_run)
      throw InputError("--generator long is for an outside implementation, so it needs --against");
    narrow_to(lineup.plan, options.generator);
    return search_programs(lineup, options);
  }
  lineup.against->narrow(options.generator);
  const Stopwatch stopwatch;
  // A child's peak memory starts at Lockstep's own, so measure growth first, while Lockstep is still small.
  const std::vector<Growth> growth =
      lineup.judges_space ? measure_growth(*lineup.against, options.generator.dialects, options.interrupted)
                          : std::vector<Growth>();
  Report report = lineup.judges_answers ? search_programs(lineup, options, causes) : Report{};
  if (lineup.judges_space) add_growth(report, *lineup.against, growth);
  report.seconds = stopwatch.seconds();
  report.interrupted = options.interrupted && options.interrupted();
  return report;
}

}  // namespace lockstep
