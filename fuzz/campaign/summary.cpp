#include "fuzz/campaign/summary.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "fuzz/campaign/death.hpp"
#include "language/printer.hpp"

namespace lockstep::campaign {
namespace {

constexpr std::size_t most_history_points = 400;

struct Reading {
  std::size_t run;
  /// `seconds` counts from the start of the campaign, but `programs` counts this run alone.
  HistoryPoint point;
};

History history_from(std::vector<Reading> readings, std::size_t run_count) {
  std::ranges::sort(readings, {}, [](const Reading& each) {
    return std::tuple(each.point.seconds, each.run, each.point.programs);
  });
  std::vector<std::uint64_t> programs(run_count);
  History history;
  HistoryPoint now;
  for (const auto& [run, point] : readings) {
    now = {point.seconds, now.programs - std::exchange(programs[run], point.programs) + point.programs,
           std::max(now.coverage, point.coverage), point.corpus > 0 ? point.corpus : now.corpus,
           std::max(now.findings, point.findings)};
    history.push_back(now);
  }
  thin(history);
  return history;
}

/// The filed findings, plus each pending one that has a new cause and needs no second run to confirm it.
std::vector<Finding> findings_in(const Folder& folder, std::map<std::string, std::uint64_t> occurrences,
                                 const Replayers& replayers) {
  // A running campaign moves findings from pending to filed, so reading in that order misses none.
  const std::vector<FindingRecord> pending = folder.findings(Shelf::pending);
  const std::vector<FindingRecord> filed = folder.findings(Shelf::findings);
  std::set<std::string> shown;
  std::vector<Finding> findings;
  const auto add = [&](const FindingRecord& record, Shelf shelf) {
    Finding& finding = findings.emplace_back(record.finding);
    std::uint64_t count = 0;
    for (const std::string& cause : record.causes)
      count += shown.insert(cause).second ? occurrences[cause] : 0;
    finding.occurrences = std::max<std::uint64_t>(count, 1);
    finding.file = folder.path_of(record, shelf);
    finding.command = replayers.on(record, finding.file);
    finding.command_anywhere = replayers.anywhere(record, finding.file);
    if (shelf == Shelf::pending) finding.origin += "; not shrunk yet";
  };
  for (const FindingRecord& record : filed) {
    if (record.is_open()) add(record, Shelf::findings);
  }
  for (const FindingRecord& record : pending) {
    const bool is_shown =
        std::ranges::any_of(record.causes, [&](const std::string& cause) { return shown.contains(cause); });
    if (!is_shown && !Death{.kind = record.finding.failure.oracle}.may_be_chance())
      add(record, Shelf::pending);
  }
  std::ranges::sort(findings, {},
                    [](const Finding& finding) { return std::tie(finding.seconds, finding.file); });
  return findings;
}

/// A run that failed or checked too little keeps the campaign from passing, until a later one takes over.
void forgive_those_taken_over(std::vector<RunRecord>& runs) {
  std::set<std::string> names;
  for (const RunRecord& run : runs) {
    if (run.inputs() > 0 || (run.outside && run.outside->sent() > 0))
      names.insert(run.takes_over.begin(), run.takes_over.end());
  }
  for (RunRecord& run : runs) {
    if (!names.contains(run.name)) continue;
    run.problems.clear();
    if (run.has_run_too_few_programs()) run.tally = {};
    if (run.has_sent_too_few_programs()) run.outside.reset();
  }
}

std::vector<std::string> seeded_faults_in(std::span<const RunRecord> runs) {
  constexpr std::string_view flag = "--fault=";
  std::set<std::string> faults;
  for (const RunRecord& run : runs) {
    for (const std::string& setting : run.settings) {
      if (setting.starts_with(flag)) faults.insert(setting.substr(flag.size()));
    }
  }
  return {faults.begin(), faults.end()};
}

/// Keeps the known faults that some shard's latest run was given. Nobody has tried the others since.
void forget_unnamed(std::vector<KnownTally>& known, std::span<const RunRecord> runs_in_order) {
  std::map<std::string, std::span<const KnownTally>> latest;
  for (const RunRecord& run : runs_in_order) {
    if (run.outside && run.outside->offered() > 0) latest[run.shard] = run.outside->known;
  }
  std::erase_if(known, [&](const KnownTally& fault) {
    return std::ranges::none_of(latest, [&](const auto& shard) {
      return std::ranges::count(shard.second, fault.file, &KnownTally::file) > 0;
    });
  });
}

}  // namespace

RunRecord total_of(std::vector<RunRecord> runs) {
  std::ranges::sort(runs, {}, [](const RunRecord& run) { return std::tie(run.started, run.name); });
  forgive_those_taken_over(runs);
  RunRecord total{.seed = runs.empty() ? std::nullopt : runs.front().seed};
  std::vector<Reading> readings;
  double busy_until = 0;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const RunRecord& run = runs[i];
    const double offset = total.seconds - std::max(0.0, busy_until - run.started);
    for (HistoryPoint point : run.history) {
      point.seconds += offset;
      readings.push_back({i, point});
    }
    readings.push_back({i, {.seconds = offset + run.seconds, .programs = run.tally.programs}});
    total.seconds = std::max(total.seconds, offset + run.seconds);
    busy_until = std::max(busy_until, run.started + run.seconds);
    total.add_counts(run);
    total.problems.insert(total.problems.end(), run.problems.begin(), run.problems.end());
    if (run.seed != total.seed) total.seed.reset();
  }
  if (total.outside) forget_unnamed(total.outside->known, runs);
  total.history = history_from(std::move(readings), runs.size());
  return total;
}

void thin(History& history) {
  if (history.size() <= most_history_points) return;
  // Thin by time and not by position, or the early points would be thinned again and again.
  const double gap = 2 * history.back().seconds / most_history_points;
  History thinned{history.front()};
  for (const HistoryPoint& point : std::span(history).subspan(1)) {
    if (point.seconds > thinned.back().seconds + gap || &point == &history.back()) thinned.push_back(point);
  }
  history = std::move(thinned);
}

Report summarise(const Folder& folder, const Replayers& replayers) {
  const std::vector<RunRecord> runs = folder.runs();
  RunRecord total = total_of(runs);
  for (const std::string& target : folder.targets()) {
    if (const std::size_t files = folder.corpus_files(target).size(); files > 0)
      total.target(target).corpus = files;
  }
  Report report{.job = Report::Job::campaign,
                .seed = total.seed,
                .seconds = total.seconds,
                .tally = total.tally,
                .findings = findings_in(folder, total.occurrences, replayers),
                .problems = total.problems,
                .outside = total.outside,
                .targets = total.targets,
                .history = total.history,
                .seeded_faults = seeded_faults_in(runs)};
  for (const FindingRecord& record : folder.findings(Shelf::findings)) {
    if (record.is_open()) continue;
    const bool is_mended = record.standing == FindingRecord::Standing::mended;
    report.closed.push_back({folder.path_of(record, Shelf::findings), print(record.finding.program.root()),
                             is_mended ? KnownTally::State::mended : KnownTally::State::fails});
  }
  for (const Folder::Damage& each : folder.damage()) report.damage.push_back(each.message);
  if (!report.history.empty()) {
    report.history.back() = {total.seconds, total.tally.programs, total.coverage(), report.corpus_size(),
                             report.findings.size()};
  }
  return report;
}

}  // namespace lockstep::campaign
