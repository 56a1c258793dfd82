#pragma once

#include "lockstep/generators/rapidcheck.hpp"

namespace lockstep {

/// The programs of `cps_program`, which reach `max_size` at RapidCheck's nominal size. They shrink by
/// `Reductions`.
rc::Gen<Program> cps_programs(std::uint32_t max_size = 120);

}  // namespace lockstep
