#pragma once

#include "generators/recipe.hpp"

// Types give few ways to re-enter an undelimited continuation and still end. A program in shift and reset has
// many, and call/cc with one variable can run it, as Filinski shows in "Representing Monads".

namespace lockstep {

/// Whether the recipe has call/cc as its only control operator, and the vocabulary and size
/// to simulate shift.
bool can_simulate_shift(const Recipe& recipe);

/// A typed program in shift and reset, with both operators written as calls of functions built on call/cc.
const Expr* simulated_shift_program(Arena& arena, Choices& choices, const Recipe& recipe);

}  // namespace lockstep
