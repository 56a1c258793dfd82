#pragma once

#include <functional>
#include <utility>

#include "adapters/judge.hpp"
#include "adapters/lineup.hpp"
#include "language/program.hpp"

namespace lockstep {

/// Shrinks a program that the lineup's outside implementation gets wrong, within the adapter's vocabulary and
/// keeping the kind of outcome on each side. Unless it is told to stop, the result has failed in a fresh
/// process.
std::pair<Program, Ruling> shrink_against(const Lineup& lineup, const Program& program, const Ruling& ruling,
                                          const std::function<bool()>& should_stop);

}  // namespace lockstep
