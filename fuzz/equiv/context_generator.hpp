#pragma once

#include "fuzz/equiv/hints.hpp"
#include "generators/choices.hpp"
#include "language/dialect.hpp"

namespace lockstep::equivalence {

/// A context displays this on entering its hole, so that a run shows whether it tried the term at all.
inline constexpr std::string_view entry_mark = "@";

/// A context with values for the free variables, which has no control operators beyond these features.
Program make_context(Choices& choices, Features features, const Hints& hints);

}  // namespace lockstep::equivalence
