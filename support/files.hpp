#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace lockstep {

/// A file, or standard input for "-". It stops a little past `most` bytes, since a pipe or a device may have
/// no end. Throws InputError with the cause.
std::string read_bytes(const std::string& path, std::size_t most);

/// Replaces the file whole or not at all, and makes its folders. Throws JobError with the cause.
void write_file(const std::string& path, std::string_view contents);

/// `path` itself if it is no folder; otherwise the files under it that end in `extension`, at any depth and
/// in order. Throws InputError if it cannot be read.
std::vector<std::string> files_under(const std::string& path, std::string_view extension);

}  // namespace lockstep
