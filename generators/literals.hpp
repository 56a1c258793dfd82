#pragma once

#include "generators/choices.hpp"
#include "generators/vocabulary.hpp"

namespace lockstep {

/// Mostly a digit. If `data` allows, now and then an integer at the edge of a machine word.
Value draw_integer(Arena& arena, Choices& choices, Data data);
Value draw_string(Choices& choices);
Value draw_symbol(Choices& choices);

/// A datum of any kind that `data` allows, most often an integer.
Value draw_datum(Arena& arena, Choices& choices, Data data);

}  // namespace lockstep
