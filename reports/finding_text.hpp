#pragma once

#include "reports/finding.hpp"
#include "reports/page.hpp"

namespace lockstep {

/// The program, the answers, the first broken step, the file and the command, meant to fit on one screen.
void add_finding(Page& page, const Finding& finding);

/// "answers, on reduction and subst: the values differ"
std::string headline_of(const Failure& failure);

/// The finding's first broken step, if it has one.
void add_broken_step(Page& page, const Finding& finding);

}  // namespace lockstep
