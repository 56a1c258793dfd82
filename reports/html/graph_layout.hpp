#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "oracles/tally.hpp"

namespace lockstep::html {

/// The machines and oracles of a tally as trees, which can be drawn at any width with no crossing. It points
/// into the tally, and has each machine and oracle once, except for the repeats marked by `echo_of`.
struct GraphLayout {
  struct Node {
    const Tally::OfMachine* machine = nullptr;
    /// The oracles that join this node to its parent; none for a root.
    std::vector<const Tally::OfOracle*> edge;
    /// Set if this node only refers to a machine drawn elsewhere, because its edge leaves the family or
    /// closes a cycle. The value is the family where that machine is drawn.
    std::optional<std::string_view> echo_of;
    /// The oracles on this machine alone.
    std::vector<const Tally::OfOracle*> own_oracles;
    /// The deepest child comes last: it is drawn in line with this node, and the others branch off.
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
