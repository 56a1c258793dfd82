#include "tests/helpers/workspace.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>

#include "support/files.hpp"
#include "support/terminal_text.hpp"

namespace lockstep::testing {

std::string source_path(std::string_view relative) { return LOCKSTEP_SOURCE_DIR "/" + std::string(relative); }

std::string command_path() { return LOCKSTEP_BINARY_DIR "/lockstep"; }

std::string read_file(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream contents;
  contents << file.rdbuf();
  return contents.str();
}

Workspace::Workspace() : root_(std::filesystem::temp_directory_path() / "lockstep-test-XXXXXX") {
  if (::mkdtemp(root_.data()) == nullptr) throw std::runtime_error("cannot make " + root_);
}

Workspace::~Workspace() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

bool Workspace::has(std::string_view relative) const { return std::filesystem::exists(path(relative)); }

std::string Workspace::write(std::string_view relative, std::string_view contents) const {
  write_file(path(relative), contents);
  return path(relative);
}

Exit Workspace::shell(const std::string& command, std::string_view input) const {
  std::ofstream(path(".in"), std::ios::binary) << input;
  const int status =
      std::system(("cd " + shell_word(root_) + " && {\n" + command + "\n} <.in >.out 2>.err").c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(path(".out")), read_file(path(".err"))};
}

Exit Workspace::lockstep(const std::vector<std::string>& arguments, std::string_view input) const {
  std::string command = shell_word(command_path());
  for (const std::string& argument : arguments) command.append(" ").append(shell_word(argument));
  return shell(command, input);
}

}  // namespace lockstep::testing
