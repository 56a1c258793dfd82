#pragma once

#include <span>

#include "oracles/verdict.hpp"
#include "reports/page.hpp"

namespace lockstep {

/// Two runs of configurations in two columns, with the marked parts underlined. If `paired` is false, the
/// left one has the whole width.
void add_side_by_side(Page& page, std::span<const StepSnapshot> left, std::span<const StepSnapshot> right,
                      bool paired, std::size_t indent);

}  // namespace lockstep
