#pragma once

#include <iosfwd>

#include <rapidcheck/Gen.h>

#include "language/dialect.hpp"
#include "language/program.hpp"

namespace lockstep {

/// RapidCheck's nominal size of 100 reaches 120 nodes. Counterexamples shrink by Lockstep's own reductions.
rc::Gen<Program> typed_programs(Dialect dialect);
rc::Gen<Program> scoped_programs(Dialect dialect);

/// How RapidCheck prints a counterexample.
void showValue(const Program& program, std::ostream& out);

}  // namespace lockstep
