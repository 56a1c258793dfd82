#pragma once

#include <string>

#include "language/program.hpp"
#include "reports/results.hpp"

namespace lockstep {

/// `name` is core, prompts, cps or code. Throws InputError for any other, and if the program's dialect does
/// not pass through that stage.
Stage stage_of(const Program& program, const std::string& name);

}  // namespace lockstep
