#pragma once

#include <string>

#include "language/term.hpp"

namespace lockstep {

/// The CPS transformation of a lowered program, laid out with one call to a line and no final line break.
/// Throws InputError if the program has a control operator other than call/cc.
std::string cps_text(const Core& core);

}  // namespace lockstep
