#pragma once

#include <iosfwd>

#include <rapidcheck/Gen.h>

#include "lockstep/generators/generate.hpp"
#include "lockstep/language/program.hpp"

namespace lockstep {

/// Programs as `options` describes them, with RapidCheck as the source of choices. RapidCheck's nominal size
/// of 100 reaches `options.max_size`, and a smaller one reaches in proportion. They shrink by `Reductions`.
rc::Gen<Program> programs(GeneratorOptions options = {});

rc::Gen<Program> typed_programs(Dialect dialect);
rc::Gen<Program> scoped_programs(Dialect dialect);

/// How RapidCheck prints a counterexample.
void showValue(const Program& program, std::ostream& out);

}  // namespace lockstep
