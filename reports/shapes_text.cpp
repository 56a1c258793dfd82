#include "reports/shapes_text.hpp"

#include <fmt/format.h>

namespace lockstep {

std::string to_text(std::uint64_t seed, const Census& census) {
  const double mean_size = static_cast<double>(census.nodes()) /
                           static_cast<double>(std::max<std::uint64_t>(census.programs(), 1));
  std::string text =
      fmt::format("programs: {}, of mean size {:.1f}, from seed {}\n\n", census.programs(), mean_size, seed);
  for (std::size_t i = 0; i < behaviour_count; ++i) {
    const BehaviourInfo& row = behaviours()[i];
    text += fmt::format("{:<21} {:5.1f}%  {}\n", row.name, census.percent(static_cast<Behaviour>(i)),
                        row.summary);
  }
  return text;
}

}  // namespace lockstep
