#include "reports/campaign_json.hpp"

#include <nlohmann/json.hpp>

namespace lockstep {

nlohmann::ordered_json campaign_json(const Report& report) {
  auto targets = nlohmann::ordered_json::array();
  auto history = nlohmann::ordered_json::array();
  std::uint64_t coverage = 0;
  for (const TargetTally& target : report.targets) {
    coverage += target.coverage;
    targets.push_back({{"name", target.name},
                       {"seconds", target.seconds},
                       {"inputs", target.inputs},
                       {"coverage", target.coverage},
                       {"corpus", target.corpus}});
  }
  for (const HistoryPoint& point : report.history) {
    history.push_back({{"seconds", point.seconds},
                       {"programs", point.programs},
                       {"coverage", point.coverage},
                       {"corpus", point.corpus},
                       {"findings", point.findings}});
  }
  return {
      {"corpus", report.corpus_size()}, {"coverage", coverage}, {"targets", targets}, {"history", history}};
}

}  // namespace lockstep
