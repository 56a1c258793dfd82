#pragma once

#include <string>

#include "oracles/shapes/program_shapes.hpp"

namespace lockstep {

/// What `generate --stats` prints.
std::string to_text(std::uint64_t seed, const ProgramShapes& shapes);

}  // namespace lockstep
