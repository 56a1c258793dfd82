#pragma once

#include <string>

#include "adapters/adapter.hpp"
#include "language/program.hpp"

namespace lockstep {

/// The program, rewritten for an implementation: with the library functions that it lacks defined, and the
/// order of evaluation spelt out if it has none. It means what the program means.
Program adapted_program(const Adapter& adapter, const Expr& program);

/// The adapted program as it is sent: on one line, and with the library functions under their own names.
std::string sent_text(const Adapter& adapter, const Expr& program);

}  // namespace lockstep
