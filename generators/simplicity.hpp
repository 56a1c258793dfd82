#pragma once

#include <cstdint>

#include "language/syntax.hpp"

namespace lockstep {

/// The one order under which programs shrink. It compares sizes; then the weights of the forms, levels and
/// literals; then how far the names are from the canonical ones. All three are natural numbers, so no
/// program can be made simpler for ever.
bool is_simpler(const Expr& a, const Expr& b);

/// A hash of the whole tree, names included.
std::uint64_t fingerprint(const Expr& program);

}  // namespace lockstep
