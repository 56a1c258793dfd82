#pragma once

#include <string>
#include <string_view>

namespace lockstep {

/// A private folder for temporary files, which goes with this object. Throws JobError.
class ScratchFolder {
 public:
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  /// Absolute.
  std::string path_of(std::string_view name) const { return path_ + "/" + std::string(name); }

  /// Gives the file's path. Unlike `write_file`, it does not wait for the disk.
  std::string write(std::string_view name, std::string_view text) const;

  /// Removes all that is in it.
  void clear() const;

 private:
  std::string path_;
};

}  // namespace lockstep
