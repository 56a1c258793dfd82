#pragma once

#include "adapters/reply.hpp"

// The line of JSON that a server answers with.

namespace lockstep {

/// `steps` and `cut` are read only if `has_steps`: other servers are free to use those keys as they like.
Reply parse_reply(std::string_view line, bool has_steps);

/// The reply for a line that is none, with the start of that line.
Reply nonsense(std::string_view fault, std::string_view line);

}  // namespace lockstep
