#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "oracles/tally.hpp"

namespace lockstep::html {

/// The machines and oracles of a tally as trees, which can be drawn at any width with no crossing. It points
/// into the tally, and has each of its machines and oracles exactly once, echoes aside.
struct GraphLayout {
  struct Node {
    const Tally::OfMachine* machine = nullptr;
    /// The oracles that join it to its parent; none for a root.
    std::vector<const Tally::OfOracle*> edge;
    /// Set, to the family where the machine has its place, if this edge leaves the family or closes a cycle.
    std::optional<std::string_view> echo_of;
    /// The oracles on this machine alone.
    std::vector<const Tally::OfOracle*> own_oracles;
    /// The deepest last: it continues the line, and the others branch off.
    std::vector<Node> children;
  };

  struct Family {
    std::string_view name;
    std::vector<Node> roots;
  };

  /// In the order of the catalogue. Machines that it does not list come last, as the family "outside".
  std::vector<Family> families;
  /// The oracles that name no machines.
  std::vector<const Tally::OfOracle*> across;
};

GraphLayout lay_out(const Tally& tally);

}  // namespace lockstep::html
