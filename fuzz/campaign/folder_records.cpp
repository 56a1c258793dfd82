#include <algorithm>
#include <filesystem>
#include <tuple>

#include "fuzz/campaign/folder.hpp"
#include "language/parser.hpp"

// Reading the records in a campaign's folder, some of which may be damaged, missing or copied.

namespace lockstep::campaign {
namespace {

std::string stem_of(const std::string& name) { return std::filesystem::path(name).stem(); }

/// Calls `read` on the file, if it is there, and notes it if it is damaged.
template <class Read>
void read_or_note(const Folder& folder, const std::string& relative, std::vector<Folder::Damage>& damage,
                  Read read) {
  const std::string path = folder.path_of(relative);
  try {
    if (const std::optional<std::string> stored = contents_of(path)) read(*stored, path);
  } catch (const DamagedFile& error) {
    damage.push_back({relative, error.what()});
  }
}

/// A run of `check` has no starting time, and never changes.
bool are_one_run(const RunRecord& a, const RunRecord& b) {
  if (std::tie(a.started, a.shard, a.seed) != std::tie(b.started, b.shard, b.seed)) return false;
  return a.started > 0 || (a.seconds == b.seconds && to_stored(a) == to_stored(b));
}

/// Its name begins with the oracle that found it.
FindingRecord record_of_bare_input(const std::string& name, const std::string& text,
                                   const std::string& path) {
  const bool is_program = name.ends_with(".scm");
  try {
    const Case test_case = parse_case(is_program ? text : "\"see the file\"", path);
    FindingRecord record{
        .name = stem_of(name), .finding = {.program = test_case.program}, .bare_input = text};
    if (!is_program) {
      record.bytes = text;
      record.target = reader_target;
    }
    record.finding.failure = {.oracle = record.name.substr(0, record.name.rfind('-')),
                              .cause = "its record is missing or damaged, so see the file itself"};
    record.finding.original_size = test_case.program.size();
    record.finding.origin = "a file without its record";
    return record;
  } catch (const InputError& error) {
    throw DamagedFile(path + " is damaged: " + error.what());
  }
}

}  // namespace

std::vector<RunRecord> Folder::read_runs(std::vector<Damage>& damage) const {
  std::vector<RunRecord> runs;
  const std::vector<std::string> names = names_in("runs");
  for (const std::string& name : names) {
    if (!name.ends_with(".json")) continue;
    read_or_note(*this, "runs/" + name, damage, [&](const std::string& stored, const std::string& path) {
      RunRecord run = run_from(stored, path);
      run.name = stem_of(name);
      const auto copy =
          std::ranges::find_if(runs, [&](const RunRecord& known) { return are_one_run(known, run); });
      if (copy == runs.end()) return runs.push_back(std::move(run));
      // The original has the shorter name.
      if (std::pair(run.revision, copy->name.size()) > std::pair(copy->revision, run.name.size()))
        *copy = std::move(run);
    });
  }
  for (const std::string& name : names) {
    if (!name.ends_with(".failed")) continue;
    auto run = std::ranges::find(runs, stem_of(name), &RunRecord::name);
    if (run == runs.end()) run = runs.insert(run, {.name = stem_of(name)});
    ++run->revision;
    run->problems.push_back("the run " + run->name + " failed, and could not write its record");
  }
  return runs;
}

std::vector<FindingRecord> Folder::read_findings(Shelf shelf, std::vector<Damage>& damage) const {
  std::vector<FindingRecord> records;
  const std::vector<std::string> names = names_in(on_shelf(shelf, ""));
  for (const std::string& name : names) {
    if (!name.ends_with(".json")) continue;
    read_or_note(*this, on_shelf(shelf, name), damage,
                 [&](const std::string& stored, const std::string& path) {
                   FindingRecord record = finding_from(stored, path);
                   if (std::ranges::count(records, record.name, &FindingRecord::name) == 0)
                     records.push_back(std::move(record));
                 });
  }
  for (const std::string& name : names) {
    const bool is_input = name.ends_with(".scm") || name.ends_with(".bin");
    if (!is_input || std::ranges::count(records, stem_of(name), &FindingRecord::name) > 0) continue;
    read_or_note(*this, on_shelf(shelf, name), damage, [&](const std::string& text, const std::string& path) {
      FindingRecord record = record_of_bare_input(name, text, path);
      if (std::ranges::count(records, record.input(), &FindingRecord::input) == 0)
        records.push_back(std::move(record));
    });
  }
  return records;
}

std::vector<RunRecord> Folder::runs() const {
  std::vector<Damage> ignored;
  return read_runs(ignored);
}

std::vector<FindingRecord> Folder::findings(Shelf shelf) const {
  std::vector<Damage> ignored;
  return read_findings(shelf, ignored);
}

std::vector<Folder::Damage> Folder::damage() const {
  std::vector<Damage> damage;
  read_or_note(*this, std::string(mark_file), damage, require_known_format);
  read_runs(damage);
  for (const Shelf shelf : {Shelf::pending, Shelf::findings}) read_findings(shelf, damage);
  return damage;
}

}  // namespace lockstep::campaign
