#pragma once

#include <string>

#include "lockstep/language/program.hpp"

namespace lockstep {

/// A program as some of the machines get it.
struct Stage {
  std::string name;
  std::string text;
};

/// `name` is core, prompts, cps or code. Throws InputError for any other, and if the program's dialect does
/// not pass through that stage.
Stage stage_of(const Program& program, const std::string& name);

}  // namespace lockstep
