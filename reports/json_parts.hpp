#pragma once

#include <nlohmann/json.hpp>

#include "reports/report.hpp"

// The objects that several JSON documents hold.

namespace lockstep {

using Json = nlohmann::ordered_json;

template <class Range, class Convert>
Json array_of(const Range& elements, Convert convert) {
  Json array = Json::array();
  for (const auto& element : elements) array.push_back(convert(element));
  return array;
}

inline Json text_or_null(const std::string& text) { return text.empty() ? Json() : Json(text); }

Json outcome_json(const Outcome& outcome);
Json reply_json(const Reply& reply);
Json known_json(const KnownTally& known);
Json outside_json(const OutsideTally& outside);
Json growth_json(const Growth& growth);
Json answer_json(const Answer& answer);
Json snapshot_json(const StepSnapshot& snapshot);
Json failure_json(const Failure& failure);
Json finding_json(const Finding& finding);
Json tally_json(const Tally& tally);

}  // namespace lockstep
