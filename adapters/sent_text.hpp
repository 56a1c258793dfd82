#pragma once

#include <string>

#include "adapters/adapter.hpp"

namespace lockstep {

/// The program as the implementation gets it, on one line: with the library functions that it lacks defined,
/// and the order of evaluation spelt out if it has none. It means what the program means.
std::string sent_text(const Adapter& adapter, const Expr& program);

/// Whether Lockstep's definition of a library function can be written in this vocabulary.
bool can_supply(Builtin function, const Vocabulary& vocabulary);

}  // namespace lockstep
