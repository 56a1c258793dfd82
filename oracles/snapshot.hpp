#pragma once

#include <span>

#include "oracles/oracle.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {

/// The execution as it stands, with its world, and with the innermost visible part of `trail` marked.
StepSnapshot snapshot_of(const Machine& machine, const Execution& execution,
                         std::span<const void* const> trail = {});

}  // namespace lockstep
