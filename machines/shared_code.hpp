#pragma once

#include "language/lower.hpp"
#include "language/primitives.hpp"

namespace lockstep {

/// What every machine but `source` runs beside its own rules. A seeded fault may stand in for either.
struct SharedCode {
  Core (*lowering)(Arena&, const Expr&) = lower;
  decltype(Runtime::primitives) primitives = act;
};

}  // namespace lockstep
