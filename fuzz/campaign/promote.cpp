#include "fuzz/campaign/promote.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include "fuzz/campaign/corpus_minimizer.hpp"
#include "fuzz/campaign/feedback.hpp"
#include "fuzz/campaign/seeds.hpp"
#include "language/case_file.hpp"
#include "oracles/harness.hpp"
#include "support/files.hpp"
#include "support/folder_listing.hpp"

namespace lockstep::campaign {
namespace {

struct Candidate {
  Case test_case;
  /// The behaviour counters that the program hits and the corpus does not.
  std::vector<std::uint32_t> behaviours;
};

std::vector<Program> programs_under(const std::string& corpus) {
  std::vector<Program> programs;
  if (!std::filesystem::is_directory(corpus)) return programs;
  for (const std::string& file : files_under(corpus, ".scm")) programs.push_back(load_case(file).program);
  return programs;
}

std::string path_in(const std::string& corpus, const std::string& relative) {
  return std::filesystem::path(corpus) / relative;
}

/// Unset if an oracle objects, or if some machine runs out of fuel: `replay` would give it far more.
std::optional<Candidate> candidate_from(Harness& harness, const Program& program) {
  if (!harness.test(program.root()).empty()) return std::nullopt;
  const std::span<const Run> runs = harness.runs();
  const auto decided = std::ranges::find_if(runs, [](const Run& run) { return run.outcome.decided(); });
  const auto is_out_of_fuel = [](const Run& run) { return run.outcome.reason == Reason::fuel; };
  if (decided == runs.end() || std::ranges::any_of(runs, is_out_of_fuel)) return std::nullopt;
  Candidate candidate{{program, expectation_of(decided->outcome)}};
  std::vector<std::uint8_t> counters(behaviour_counters);
  count_behaviours(harness.trial(), "", Counters(counters));
  add_hit_counters(counters, 0, candidate.behaviours);
  return candidate;
}

std::vector<Candidate> candidates_in(const Folder& campaign, Harness& harness) {
  std::vector<Candidate> candidates;
  std::set<std::string> seen;
  for (const std::string& target : campaign.targets()) {
    for (const std::string& file : campaign.corpus_files(target)) {
      const std::string path = campaign.path_of(file);
      const std::optional<std::string> text = file.ends_with(".scm") ? contents_of(path) : std::nullopt;
      if (!text || !seen.insert(digest_of(*text)).second) continue;
      if (auto candidate = candidate_from(harness, parse_case(*text, path).program))
        candidates.push_back(std::move(*candidate));
    }
  }
  return candidates;
}

}  // namespace

std::vector<std::string> promote_findings(const Folder& campaign, const std::string& corpus) {
  std::set<std::string> present;
  for (const Program& program : programs_under(corpus)) present.insert(input_of(program.root()));
  std::vector<std::string> files;
  for (const FindingRecord& record : campaign.findings(Shelf::findings)) {
    if (record.standing == FindingRecord::Standing::known) continue;
    // The name includes the input's digest, so that a new input with the same cause does not replace the old.
    const std::string name =
        fmt::format("{}-{}", record.name.substr(0, record.name.rfind('-')), digest_of(record.input()));
    const std::string relative = record.bytes
                                     ? fmt::format("{}/{}/{}.bin", raw_inputs_folder, record.target, name)
                                     : fmt::format("found/{}.scm", name);
    const std::string file = path_in(corpus, relative);
    if (contents_of(file) || !present.insert(record.input()).second) continue;
    write_file(file, case_file_of(record, relative));
    files.push_back(file);
  }
  return files;
}

std::vector<std::string> promote_coverage(const Folder& campaign, const std::string& corpus,
                                          std::size_t most) {
  std::vector<std::string> files;
  if (most == 0) return files;
  Harness harness(make_plan(Settings{}.selection));
  std::vector<bool> is_covered(behaviour_counters);
  const auto cover = [&](const Candidate& candidate) {
    for (const std::uint32_t behaviour : candidate.behaviours) is_covered[behaviour] = true;
  };
  for (const Program& program : programs_under(corpus)) {
    if (const std::optional<Candidate> known = candidate_from(harness, program)) cover(*known);
  }

  std::vector<Candidate> candidates = candidates_in(campaign, harness);
  while (files.size() < most) {
    for (Candidate& candidate : candidates)
      std::erase_if(candidate.behaviours, [&](std::uint32_t behaviour) { return is_covered[behaviour]; });
    const auto best = std::ranges::max_element(candidates, {}, [](const Candidate& candidate) {
      return std::pair(candidate.behaviours.size(), SIZE_MAX - candidate.test_case.program.size());
    });
    if (best == candidates.end() || best->behaviours.empty()) break;
    cover(*best);
    files.push_back(
        path_in(corpus, "coverage/" + digest_of(input_of(best->test_case.program.root())) + ".scm"));
    write_file(files.back(), print_case(best->test_case));
  }
  return files;
}

}  // namespace lockstep::campaign
