#pragma once

#include <functional>

#include "reports/finding.hpp"

namespace lockstep {

/// The finding for a program as it stands. Any oracle of the catalogue may help to explain it.
Finding explain(const Plan& plan, const Program& program, Failure failure);

/// Like `explain`, but with the plan's own oracles alone, so its machines need not be in the catalogue.
Finding explain_within(const Plan& plan, const Program& program, Failure failure);

/// Says to stop once so many seconds have passed from now, or when `should_stop` does.
std::function<bool()> within(std::optional<double> seconds, std::function<bool()> should_stop);

/// Shrinks the program, keeping the oracle and the machines of the failure, and explains the result.
Finding investigate(const Plan& plan, const Program& program, const Failure& failure,
                    const std::function<bool()>& should_stop = {});

}  // namespace lockstep
