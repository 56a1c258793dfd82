#include "fuzz/campaign/seeds.hpp"

#include <fmt/format.h>

#include "fuzz/campaign/folder.hpp"
#include "generators/mutation.hpp"
#include "language/case_file.hpp"
#include "support/folder_listing.hpp"

namespace lockstep::campaign {

std::vector<std::string> seeds_for(const Target& target, std::span<const std::string> corpora) {
  const Mutator mutator(target.generator);
  const std::string own_raw_inputs = fmt::format("/{}/{}/", raw_inputs_folder, target.name);
  std::vector<std::string> seeds;
  for (const std::string& corpus : corpora) {
    for (const std::string& file : files_under(corpus, ".scm")) {
      if (target.name == reader_target) seeds.push_back(contents_of(file).value_or(""));
      if (!target.plan) continue;
      const Program program = load_case(file).program;
      if (mutator.admits(program.root())) seeds.push_back(input_of(program.root()));
    }
    for (const std::string& file : files_under(corpus, ".bin")) {
      if (file.find(own_raw_inputs) != std::string::npos) seeds.push_back(contents_of(file).value_or(""));
    }
  }
  return seeds;
}

}  // namespace lockstep::campaign
