#pragma once

#include "language/syntax.hpp"

namespace lockstep {

/// A library function as a closed `lambda` in the source language. It trusts its arguments.
const Expr& library_definition(Builtin function);

/// The same, behind checks that stop the run as `unspecified` on an argument of the wrong kind. Scheme
/// systems differ in how far they get before they notice one.
const Expr& guarded_library_definition(Builtin function);

}  // namespace lockstep
