#include "fuzz/campaign/merge.hpp"

#include <algorithm>
#include <filesystem>
#include <tuple>

#include <nlohmann/json.hpp>

#include "fuzz/campaign/summary.hpp"
#include "fuzz/campaign/targets.hpp"

namespace lockstep::campaign {
namespace {

/// Of two records with the same name, the lower rank is kept. Records tie only if they
/// differ in nothing but their causes and their standing.
auto rank_of(FindingRecord record) {
  record.causes.clear();
  record.standing = {};
  record.changed = 0;
  const std::size_t size = record.bytes ? record.bytes->size() : record.finding.program.size();
  return std::tuple(record.bare_input.has_value(), size, record.finding.seconds, to_stored(record));
}

/// The runs and findings being merged. Every `add` is commutative, associative and idempotent.
struct Holdings {
  std::map<std::string, RunRecord> runs;
  std::map<std::pair<Shelf, std::string>, FindingRecord> findings;

  void add(const RunRecord& run) {
    RunRecord& known = runs.try_emplace(run.name, run).first->second;
    if (run.revision > known.revision) known = run;
  }

  void add(FindingRecord record, Shelf shelf) {
    FindingRecord& known = findings.try_emplace({shelf, record.name}, record).first->second;
    // The later word on it stands. Where neither has changed, both are open.
    const auto latest =
        std::max(std::pair(known.changed, known.standing), std::pair(record.changed, record.standing));
    if (rank_of(record) < rank_of(known)) std::swap(known, record);
    known.causes.merge(record.causes);
    std::tie(known.changed, known.standing) = latest;
  }

  void add(const Folder& folder) {
    for (const RunRecord& run : folder.runs()) add(run);
    for (const Shelf shelf : {Shelf::pending, Shelf::findings}) {
      for (FindingRecord& record : folder.findings(shelf)) add(std::move(record), shelf);
    }
  }

  void add(CheckRecords records) {
    add(records.run);
    for (FindingRecord& record : records.findings) add(std::move(record), Shelf::findings);
  }
};

void copy_corpus(const Folder& source, const FolderWriter& destination) {
  for (const std::string& target : source.targets()) {
    for (const std::string& file : source.corpus_files(target)) {
      if (const std::optional<std::string> input = contents_of(source.path_of(file)))
        destination.add_file(file, *input);
    }
  }
}

/// It keeps the file's name in sight, and takes the place of no other file.
std::string name_for_damaged(const std::filesystem::path& file, std::string_view contents) {
  std::string name = file.filename();
  if (name.starts_with("damaged-")) return name;
  return "damaged-" + digest_of(contents) + "-" + name;
}

/// What is left of a report whose writer was killed, as opposed to a file of some other kind.
bool is_cut_off(const std::string& text) {
  return text.empty() || (text.starts_with('{') && !nlohmann::json::accept(text));
}

void save_all(Holdings holdings, const FolderWriter& folder) {
  const Descriptor lock = folder.exclusive();
  Holdings before;
  before.add(folder);
  holdings.add(folder);
  for (const auto& [name, run] : holdings.runs) {
    if (!before.runs.contains(name) || before.runs.at(name).revision < run.revision) folder.save(run);
  }
  for (const auto& [key, record] : holdings.findings) {
    if (!before.findings.contains(key) || to_stored(before.findings.at(key)) != to_stored(record))
      folder.save(record, key.first);
  }
}

}  // namespace

Report merge(std::span<const std::string> sources, const std::string& destination,
             const Replayers& replayers) {
  Holdings holdings;
  std::vector<Folder> folders;
  // These go along, by their paths there, so that the destination is known to lack something too.
  std::map<std::string, std::string> damaged;
  for (const std::string& source : sources) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(source, ignored)) {
      const std::string text = contents_of(source).value_or("");
      if (is_cut_off(text)) {
        damaged["runs/" + name_for_damaged(source.ends_with(".json") ? source : source + ".json", text)] =
            text;
      } else {
        holdings.add(records_of_check(text, source));
      }
    } else {
      const Folder& folder = folders.emplace_back(source);
      holdings.add(folder);
      if (std::filesystem::equivalent(source, destination, ignored)) continue;
      for (const Folder::Damage& damage : folder.damage()) {
        const std::string text = contents_of(folder.path_of(damage.file)).value_or("");
        const std::string shelf = damage.file.substr(0, damage.file.find('/') + 1);
        damaged[(shelf.empty() ? "runs/" : shelf) + name_for_damaged(damage.file, text)] = text;
      }
    }
  }
  const FolderWriter folder(destination, "merge");
  save_all(std::move(holdings), folder);
  for (const auto& [file, text] : damaged) folder.add_file(file, text);
  for (const Folder& source : folders) copy_corpus(source, folder);
  return summarise(folder, replayers);
}

}  // namespace lockstep::campaign
