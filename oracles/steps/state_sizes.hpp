#pragma once

#include "language/runtime.hpp"
#include "language/syntax.hpp"

namespace lockstep::steps {

/// In nodes. Substituting an environment can double a term at each call, so a short run may have huge states.
struct StateSizes {
  double largest = 0;
  double total = 0;
};

/// About how large the configurations of `source` are on this program, once they are read back. It resets
/// `run`.
StateSizes state_sizes_of(const Expr& program, Runtime& run, const Limits& limits);

}  // namespace lockstep::steps
