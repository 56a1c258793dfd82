#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lockstep {

/// Replaces the file whole or not at all, and makes its folders. Throws JobError with the cause.
void write_file(const std::string& path, std::string_view contents);

/// `path` itself if it is no folder; otherwise the files under it that end in `extension`, at any depth and
/// in order. Throws InputError if it cannot be read.
std::vector<std::string> files_under(const std::string& path, std::string_view extension);

}  // namespace lockstep
