#pragma once

#include "adapters/probe.hpp"

namespace lockstep {

/// If a server's replies list steps, adds to `probe` the strongest setting that holds on some small programs.
/// `probed` has what the probe has learnt, and `written` what the adapter file says.
void probe_steps(const Adapter& probed, const Adapter& written, const std::function<bool()>& interrupted,
                 Probe& probe);

}  // namespace lockstep
