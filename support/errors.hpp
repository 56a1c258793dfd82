#pragma once

#include <stdexcept>

namespace lockstep {

/// Bad usage or bad input. The message is complete, and names the cause.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The input was fine, but the job could not be done: a file could not be written, say.
struct JobError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace lockstep
