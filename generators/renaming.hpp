#pragma once

#include "language/syntax.hpp"
#include "language/syntax_builder.hpp"

// Both give short names in order of appearance: k, j… for continuations, f, g… for functions, p, q… for
// prompts, x, y… for other variables, and a, b… for tags. Renaming twice changes nothing more.

namespace lockstep {

/// Gives each binding a name of its own.
const Expr* rename_apart(const Syntax& syntax, const Expr& program);

/// Gives each name a new one, so that whatever was shadowed still is.
const Expr* rename_alike(const Syntax& syntax, const Expr& program);

/// The same program, in which each parameter, continuation and `let` variable hides an outer one, wherever
/// its scope has no need of that one.
const Expr* rename_to_shadow(const Syntax& syntax, const Expr& program);

}  // namespace lockstep
