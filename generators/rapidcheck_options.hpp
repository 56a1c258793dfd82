#pragma once

#include "generators/generate.hpp"
#include "generators/rapidcheck.hpp"

namespace lockstep {

/// Programs as `options` describes them, with RapidCheck as the source of choices. RapidCheck's nominal size
/// of 100 reaches `options.max_size`, and a smaller one reaches in proportion. They shrink by `Reductions`.
rc::Gen<Program> programs(GeneratorOptions options = {});

}  // namespace lockstep
