#pragma once

#include <optional>
#include <string_view>

#include "oracles/oracle.hpp"

namespace lockstep {

/// Why two outcomes cannot both be right, if they cannot. If either is undecided, one output need only be a
/// prefix of the other. The reasons for errors count if `compare_reasons` is set.
std::optional<std::string_view> conflict_between(const Outcome& a, const Outcome& b, bool compare_reasons);

extern const Oracle answers_oracle;

}  // namespace lockstep
