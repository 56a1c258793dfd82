#include <filesystem>
#include <sstream>

#include "oracles/catalogue.hpp"
#include "support/folder_listing.hpp"
#include "tests/helpers/catch.hpp"
#include "tests/helpers/skip.hpp"
#include "tests/helpers/workspace.hpp"

namespace lockstep::testing::shown_commands {
namespace {

namespace fs = std::filesystem;

struct Shown {
  std::string command;
  /// The words in capitals, such as PASSED, that begin lines of the output shown with it.
  std::vector<std::string> verdicts;

  int status() const {
    return std::ranges::any_of(verdicts, [](const std::string& word) {
      return word == "FINDING" || word == "FAILED" || word == "DISTINGUISHED";
    });
  }
};

std::vector<std::string> pages() {
  std::vector<std::string> all = files_under(source_path("docs"), ".md");
  all.push_back(source_path("README.md"));
  return all;
}

std::vector<Shown> commands_in(const std::string& page) {
  std::vector<Shown> commands;
  std::istringstream text(read_file(page));
  bool is_console = false;
  for (std::string line; std::getline(text, line);) {
    if (line.starts_with("```")) is_console = line == "```console";
    if (!is_console) continue;
    const std::string start = line.substr(0, line.find("  "));
    if (line.starts_with("$ ")) {
      commands.push_back({line.substr(2)});
    } else if (start.size() > 4 &&
               start.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ ") == std::string::npos) {
      commands.back().verdicts.push_back(start);
    }
  }
  return commands;
}

}  // namespace

TEST_CASE("the commands in the docs do what the docs show", "[docs]") {
  if (testing::skips_without({"guile-3.0", "racket", "python3"})) return;
  std::size_t count = 0;
  for (const std::string& page : pages()) {
    const Workspace here;
    fs::create_symlink(command_path(), here.path("lockstep"));
    for (const char* folder : {"corpus", "examples"})
      fs::create_symlink(source_path(folder), here.path(folder));
    for (const Shown& shown : commands_in(page)) {
      const Exit exit = here.shell(shown.command);
      INFO(page << ": " << shown.command << "\n" << exit.err);
      CHECK(exit.status == shown.status());
      for (const std::string& verdict : shown.verdicts) CHECK_THAT(exit.out, Catch::Contains(verdict));
      ++count;
    }
  }
  CHECK(count >= 25);
}

TEST_CASE("the links in the docs lead to files", "[docs]") {
  for (const std::string& page : pages()) {
    const std::string text = read_file(page);
    for (std::size_t at = text.find("]("); at != std::string::npos; at = text.find("](", at + 1)) {
      const std::string target = text.substr(at + 2, text.find_first_of("#)", at) - at - 2);
      INFO(page << ": " << target);
      CHECK(fs::exists(fs::path(page).parent_path() / target));
    }
  }
}

TEST_CASE("the table of laws has every oracle", "[docs]") {
  const std::string table = read_file(source_path("docs/laws.md"));
  for (const Oracle* oracle : all_oracles()) {
    INFO(oracle->name);
    CHECK(table.find("`" + std::string(oracle->name) + "`") != std::string::npos);
  }
}

}  // namespace lockstep::testing::shown_commands
