#pragma once

#include <nlohmann/json_fwd.hpp>

#include "reports/report.hpp"

namespace lockstep {

/// The fields that only a campaign's report has.
nlohmann::ordered_json campaign_json(const Report& report);

}  // namespace lockstep
