#pragma once

#include <functional>

#include "oracles/relation.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {

/// The one driver. Steps two machines by the relation until it breaks or a run ends, and calls
/// `after_pair`, if there is one, for each pair that is related.
Verdict drive(Relation& relation, Side& left, Side& right, const std::function<void()>& after_pair = {});

}  // namespace lockstep
