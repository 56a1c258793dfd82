#include "reports/shapes_text.hpp"

#include <fmt/format.h>

namespace lockstep {

std::string to_text(std::uint64_t seed, const ProgramShapes& shapes) {
  const double mean_size = static_cast<double>(shapes.nodes()) /
                           static_cast<double>(std::max<std::uint64_t>(shapes.programs(), 1));
  std::string text =
      fmt::format("programs: {}, of mean size {:.1f}, from seed {}\n\n", shapes.programs(), mean_size, seed);
  for (std::size_t i = 0; i < behaviour_count; ++i) {
    const BehaviourInfo& row = behaviours()[i];
    text += fmt::format("{:<21} {:5.1f}%  {}\n", row.name, shapes.percent(static_cast<Behaviour>(i)),
                        row.summary);
  }
  return text;
}

}  // namespace lockstep
