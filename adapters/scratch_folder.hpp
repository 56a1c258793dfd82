#pragma once

#include <string>
#include <string_view>

namespace lockstep {

/// A private folder for temporary files, removed when this object is destroyed. Throws JobError.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  /// The absolute path of a file in the folder.
  std::string path_of(std::string_view name) const { return path_ + "/" + std::string(name); }

  /// Gives the file's path. Unlike `write_file`, it does not wait for the disk.
  std::string write(std::string_view name, std::string_view text) const;

  /// Empties the folder.
  void clear() const;

 private:
  std::string path_;
};

}  // namespace lockstep
