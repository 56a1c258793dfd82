#pragma once

#include <functional>

#include "generators/generate.hpp"
#include "language/program.hpp"

namespace lockstep {

/// Calls `take` on closed programs that are an edit or two away from this one: first each with another
/// builtin, literal or frame in one place, and then so many random ones. They need not keep to the options'
/// vocabulary.
void for_each_variant(const Program& program, const GeneratorOptions& options, std::size_t random_ones,
                      const std::function<void(const Expr&)>& take);

}  // namespace lockstep
