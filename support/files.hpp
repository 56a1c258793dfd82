#pragma once

#include <string>
#include <string_view>

namespace lockstep {

/// A file, or standard input for "-". It stops a little past `most` bytes, since a pipe or a device may have
/// no end. Throws InputError with the cause.
std::string read_bytes(const std::string& path, std::size_t most);

/// Replaces the file whole or not at all, and makes its folders. Throws JobError with the cause.
void write_file(const std::string& path, std::string_view contents);

/// Writes to an open file. Gives errno, or 0.
int write_all(int file, std::string_view contents);

}  // namespace lockstep
