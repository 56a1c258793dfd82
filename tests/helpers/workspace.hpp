#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lockstep::testing {

/// A path in the checkout.
std::string source_path(std::string_view relative);
/// The `lockstep` that was built with these tests.
std::string command_path();

std::string read_file(const std::string& path);

struct Exit {
  int status;
  std::string out;
  std::string err;
};

/// A folder that lasts as long as one test, in which commands run.
class Workspace {
 public:
  Workspace();
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

  std::string path(std::string_view relative) const { return root_ + "/" + std::string(relative); }
  bool has(std::string_view relative) const;
  /// Gives the file's path.
  std::string write(std::string_view relative, std::string_view contents) const;

  Exit shell(const std::string& command, std::string_view input = "") const;
  Exit lockstep(const std::vector<std::string>& arguments, std::string_view input = "") const;

 private:
  std::string root_;
};

}  // namespace lockstep::testing
