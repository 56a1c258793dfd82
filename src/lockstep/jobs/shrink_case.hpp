#pragma once

#include <functional>
#include <string>

#include "lockstep/findings/report.hpp"

namespace lockstep {

/// Shrinks a program that somebody brought. Throws InputError if no oracle of the plan objects to it.
Report shrink_case(const Plan& plan, const Program& program, const std::string& origin,
                   const std::function<bool()>& interrupted = {});

}  // namespace lockstep
