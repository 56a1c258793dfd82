#include "adapters/scratch_folder.hpp"

#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "support/errors.hpp"

namespace lockstep {

ScratchFolder::ScratchFolder() {
  const char* const chosen = std::getenv("TMPDIR");
  const std::string parent =
      std::filesystem::absolute(chosen != nullptr && *chosen != '\0' ? chosen : "/tmp");
  path_ = parent + "/lockstep-XXXXXX";
  if (::mkdtemp(path_.data()) == nullptr)
    throw JobError("cannot make a temporary folder in " + parent + ": " + std::strerror(errno));
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::string ScratchFolder::write(std::string_view name, std::string_view text) const {
  std::string path = path_of(name);
  std::error_code ignored;
  if (name.find('/') != std::string_view::npos)
    std::filesystem::create_directories(std::filesystem::path(path).parent_path(), ignored);
  std::ofstream file(path, std::ios::binary);
  if (!(file << text).flush()) throw JobError("cannot write " + path + ": " + std::strerror(errno));
  return path;
}

void ScratchFolder::clear() const {
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(path_, ignored))
    std::filesystem::remove_all(entry.path(), ignored);
}

}  // namespace lockstep
