#include "oracles/snapshot.hpp"

#include <algorithm>

#include "language/write_value.hpp"
#include "oracles/verdict.hpp"

namespace lockstep {
namespace {

void draw_output(Picture& picture, const std::string& output) {
  constexpr std::size_t bytes_shown = 60;
  const std::size_t skipped = output.size() - std::min(output.size(), bytes_shown);
  picture.field("output").text(skipped > 0 ? "…" : "");
  picture.part(&output, [&] { picture.text(string_literal(std::string_view(output).substr(skipped))); });
}

// Cells are many and seldom at fault, so they are shown only when the difference lies in them.
void draw_cells(Picture& picture, const World& world, std::span<const void* const> trail) {
  const auto is_on_trail = [&](const void* part) { return std::ranges::find(trail, part) != trail.end(); };
  if (is_on_trail(&world.cells))
    picture.field("cells").part(&world.cells, [&] { picture.number(world.cells.size()); });
  for (std::size_t i = 0; i < world.cells.size() && !trail.empty(); ++i) {
    const Value& cell = world.cells[i];
    if (&cell != trail.back()) continue;
    picture.field("cell" + std::to_string(i)).part(&cell, [&] {
      cell != nullptr ? picture.term(cell) : picture.text("empty");
    });
  }
}

}  // namespace

StepSnapshot snapshot_of(const Machine& machine, const Execution& execution,
                         std::span<const void* const> trail) {
  const Runtime& runtime = execution.runtime();
  Picture picture(trail);
  execution.draw(picture);
  const World& world = runtime.world;
  if (!world.output.empty() || (!trail.empty() && trail.back() == &world.output))
    draw_output(picture, world.output);
  draw_cells(picture, world, trail);

  StepSnapshot snapshot{.machine = std::string(machine.name),
                        .rule = std::string(machine.rules[runtime.last_rule()]),
                        .step = runtime.steps(),
                        .configuration = std::move(picture).finish()};
  if (!runtime.running()) snapshot.outcome = runtime.outcome();
  return snapshot;
}

}  // namespace lockstep
