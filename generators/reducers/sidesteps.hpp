#pragma once

#include "generators/choices.hpp"
#include "generators/reducers/reducer.hpp"

namespace lockstep {

/// A random replacement for the expression at the site, of about its size, made of its own parts, of `parts`
/// of the whole program, and of a few small forms. Like a reducer's offer, it may have unbound variables.
const Expr* draw_sidestep(const Site& site, std::span<const Expr* const> parts, Choices& choices);

}  // namespace lockstep
