#pragma once

#include <string>

#include "support/descriptor.hpp"

namespace lockstep {

/// A pipe to or from a child process. Our end never blocks.
struct Pipe {
  Descriptor ours;
  Descriptor theirs;
};

/// Both functions throw JobError if the pipe cannot be made.
Pipe pipe_to_child();
Pipe pipe_from_child();

/// Appends what the pipe holds now, and closes it if its writers have gone. False if there was nothing.
/// It reads once, so a child that floods the pipe cannot keep the caller here.
bool read_available(Descriptor& pipe, std::string& text);

/// Gives the result of a system call that prepares a child process, or throws JobError if it failed.
int or_cannot_start(int result);

}  // namespace lockstep
